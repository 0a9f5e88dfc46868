package dev.varve.telemetry.internal.replay;

import static java.util.Objects.requireNonNull;

import dev.varve.commit.internal.TenantHandle;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.internal.LedgerEntryReader;
import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TelemetryKeys;
import dev.varve.storage.internal.TypedKey;
import dev.varve.telemetry.internal.buffer.VerdictEntry;
import dev.varve.telemetry.internal.rules.MetricPath;
import dev.varve.telemetry.internal.rules.ReadingTotals;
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
record PriorRecordsReader(TenantHandle tenant, long before, long checkedFrom) {
  private static final int PAGE = 256;

  /** Reads one subject's earlier readings in one direction, and never turns back. */
  final class SubjectCursor {
    private final String subject;
    private final @Nullable MetricPath summed;
    private final boolean reverse;
    private final Deque<ScanPage.Item> page = new ArrayDeque<>();
    private final Map<Long, Optional<VerdictEntry>> entries = new HashMap<>();
    private long firstKept;
    private KeySpan unread;
    private boolean more = true;

    SubjectCursor(String subject, @Nullable MetricPath summed, boolean reverse) {
      this.subject = subject;
      this.summed = summed;
      this.reverse = reverse;
      unread = TelemetryKeys.records(subject).prefixSpan();
    }

    /** Moves to the next reading between these times, unless it is at one, and returns its time. */
    OptionalLong seek(long low, long high) {
      while (!page.isEmpty() || load(low, high)) {
        TypedKey typedKey = page.element().typedKey();
        long time = TelemetryKeys.timeIn(typedKey);
        if (reverse ? time < low : time > high) {
          break;
        } else if (low <= time && time <= high && TelemetryKeys.lastNumberIn(typedKey) < before) {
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
    CheckedTotals current() {
      ScanPage.Item item = page.element();
      long seq = TelemetryKeys.lastNumberIn(item.typedKey());
      DecodedReading record = DecodedReading.of(item);
      ReadingTotals totals = MetricPath.totalsOf(summed, record.tree());
      if (seq >= checkedFrom) {
        return new CheckedTotals(totals, 0, 0);
      }
      if (!entries.containsKey(seq)) {
        readEntries();
      }
      if (0 < seq && seq < firstKept) {
        return new CheckedTotals(totals, 0, 1);
      }
      boolean sound =
          requireNonNull(entries.get(seq))
              .filter(entry -> record.mismatch(entry) == null)
              .isPresent();
      return new CheckedTotals(totals, sound ? 0 : 1, 0);
    }

    private boolean load(long low, long high) {
      if (more) {
        KeySpan span =
            reverse
                ? unread.before(TelemetryKeys.records(subject, high + 1).key())
                : unread.after(TelemetryKeys.record(subject, low - 1, Long.MAX_VALUE).key());
        ScanPage scanPage = tenant.read(view -> view.scan(span, reverse, PAGE, PageSize.BYTES));
        page.addAll(scanPage.items());
        more = scanPage.more();
        if (more) {
          unread = reverse ? span.before(scanPage.lastKey()) : span.after(scanPage.lastKey());
        }
      }
      return !page.isEmpty();
    }

    private void readEntries() {
      List<Long> seqs =
          page.stream()
              .map(item -> TelemetryKeys.lastNumberIn(item.typedKey()))
              .filter(seq -> seq < checkedFrom)
              .toList();
      List<@Nullable LedgerEntry> found =
          tenant.read(
              view -> {
                LedgerEntryReader ledger = new LedgerEntryReader(view);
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
