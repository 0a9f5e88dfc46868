package dev.varve.telemetry.internal.replay;

import static java.util.Objects.requireNonNull;

import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.internal.Entries;
import dev.varve.ledger.internal.TenantHandle;
import dev.varve.paging.internal.PageSize;
import dev.varve.telemetry.internal.buffer.VerdictEntry;
import dev.varve.telemetry.internal.rules.Metric;
import dev.varve.telemetry.internal.rules.Tally;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.Span;
import dev.varve.tenancy.internal.TelemetryKeys;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Reads the readings that arrived before a batch of verdicts that is being re-evaluated, and checks
 * them against the ledger.
 *
 * @param before the batch's first ledger entry
 * @param checkedFrom readings from this entry on have already been checked against the ledger, so
 *     only older ones are checked here
 */
record Earlier(TenantHandle tenant, long before, long checkedFrom) {
  private static final int PAGE = 256;

  /** Reads one subject's earlier readings in one direction, and never turns back. */
  final class Reader {
    private final String subject;
    private final @Nullable Metric summed;
    private final boolean reverse;
    private final Deque<Found.Item> page = new ArrayDeque<>();
    private final Map<Long, Optional<VerdictEntry>> entries = new HashMap<>();
    private long firstKept;
    private Span unread;
    private boolean more = true;

    Reader(String subject, @Nullable Metric summed, boolean reverse) {
      this.subject = subject;
      this.summed = summed;
      this.reverse = reverse;
      unread = TelemetryKeys.records(subject).below();
    }

    /** Moves to the next reading between these times, unless it is at one, and returns its time. */
    OptionalLong seek(long low, long high) {
      while (!page.isEmpty() || load(low, high)) {
        Slot slot = page.element().slot();
        long time = TelemetryKeys.timeIn(slot);
        if (reverse ? time < low : time > high) {
          break;
        } else if (low <= time && time <= high && TelemetryKeys.lastNumberIn(slot) < before) {
          return OptionalLong.of(time);
        }
        page.remove();
      }
      return OptionalLong.empty();
    }

    void skip() {
      page.remove();
    }

    /** The reading that {@link #seek} has found. */
    Evidence current() {
      Found.Item item = page.element();
      long seq = TelemetryKeys.lastNumberIn(item.slot());
      Witness record = Witness.of(item);
      Tally tally = Metric.tally(summed, record.tree());
      if (seq >= checkedFrom) {
        return new Evidence(tally, 0, 0);
      }
      if (!entries.containsKey(seq)) {
        readEntries();
      }
      if (0 < seq && seq < firstKept) {
        return new Evidence(tally, 0, 1);
      }
      boolean sound =
          requireNonNull(entries.get(seq))
              .filter(entry -> record.objection(entry) == null)
              .isPresent();
      return new Evidence(tally, sound ? 0 : 1, 0);
    }

    private boolean load(long low, long high) {
      if (more) {
        Span span =
            reverse
                ? unread.before(TelemetryKeys.records(subject, high + 1).key())
                : unread.after(TelemetryKeys.record(subject, low - 1, Long.MAX_VALUE).key());
        Found found = tenant.read(view -> view.scan(span, reverse, PAGE, PageSize.BYTES));
        page.addAll(found.items());
        more = found.more();
        if (more) {
          unread = reverse ? span.before(found.lastKey()) : span.after(found.lastKey());
        }
      }
      return !page.isEmpty();
    }

    private void readEntries() {
      List<Long> seqs =
          page.stream()
              .map(item -> TelemetryKeys.lastNumberIn(item.slot()))
              .filter(seq -> seq < checkedFrom)
              .toList();
      List<@Nullable LedgerEntry> found =
          tenant.read(
              view -> {
                Entries ledger = new Entries(view);
                firstKept = ledger.firstKept();
                return ledger.getAll(seqs);
              });
      entries.clear();
      for (int i = 0; i < seqs.size(); i++) {
        entries.put(seqs.get(i), Optional.ofNullable(VerdictEntry.read(found.get(i))));
      }
    }
  }
}
