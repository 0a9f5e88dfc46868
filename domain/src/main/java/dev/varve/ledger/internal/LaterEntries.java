package dev.varve.ledger.internal;

import dev.varve.ledger.EventType;
import java.util.List;
import java.util.function.Consumer;

/**
 * Follows the entries that writers append after a {@link LedgerWindow}. A check reads the state
 * first and catches up afterwards, so it knows every change that it can have seen.
 */
public final class LaterEntries {
  private final LedgerWindow window;
  private final Consumer<RecordedChange> each;
  private long readThrough;
  private boolean complete = true;

  public LaterEntries(LedgerWindow window, Consumer<RecordedChange> each) {
    this.window = window;
    this.each = each;
    readThrough = window.last();
  }

  /** Passes on the entries up to the present. False if some have expired unread. */
  public boolean catchUp() {
    long size = window.read(view -> new LedgerEntryReader(view).size());
    complete =
        complete
            && window.readRange(
                readThrough + 1, size, entry -> each.accept(new RecordedChange(entry)));
    readThrough = Math.max(readThrough, size);
    return complete;
  }

  /** Reports differences that were read before this call, unless a later entry has such a type. */
  public static void reportUnlessChanged(
      LedgerWindow window,
      List<String> differences,
      IntegrityCheck.CheckReporter report,
      EventType... types) {
    if (differences.isEmpty()) {
      return;
    }
    boolean[] changed = {false};
    if (new LaterEntries(window, change -> changed[0] |= change.is(types)).catchUp()
        && !changed[0]) {
      differences.forEach(report::problem);
    } else {
      report.changedMeanwhile(differences.size());
    }
  }
}
