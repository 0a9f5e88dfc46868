package dev.varve.records.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.paging.spi.PageSize;
import dev.varve.records.internal.plan.AccessPath;
import dev.varve.records.internal.plan.OrderedIndexScan;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Merges several ordered index scans into one sequence of rows in the query's order, without
 * duplicates.
 */
final class IndexScanMerger implements CandidateRow.Source {
  private final TenantView view;
  private final List<ScanReader> readers;

  /** {@code wanted} is how many will probably be taken. */
  IndexScanMerger(TenantView view, List<OrderedIndexScan> scans, Bytes after, int wanted) {
    this.view = view;
    // Two extra entries: one shows whether more follow, and one may repeat the previous page's
    // last.
    readers =
        scans.stream()
            .map(scan -> new ScanReader(scan, after, wanted + 2, PageSize.BYTES / scans.size()))
            .toList();
  }

  @Override
  public boolean hasMore() {
    return readers.stream().anyMatch(ScanReader::fill);
  }

  @Override
  public List<CandidateRow> take(int count) {
    List<CandidateRow> taken = new ArrayList<>();
    readers.forEach(ScanReader::fill);
    // Stops when a scan's buffer needs refilling, which bounds the bytes held in memory.
    for (boolean ready = true; ready && taken.size() < count; ) {
      CandidateRow least = least();
      if (least == null) {
        break;
      }
      taken.add(least);
      for (ScanReader reader : readers) {
        reader.pass(least);
        ready &= !reader.needsFilling();
      }
    }
    return taken;
  }

  private @Nullable CandidateRow least() {
    CandidateRow least = null;
    for (ScanReader reader : readers) {
      CandidateRow next = reader.buffer.peek();
      if (next != null && (least == null || next.sortKey().compareTo(least.sortKey()) < 0)) {
        least = next;
      }
    }
    return least;
  }

  private final class ScanReader {
    final Deque<CandidateRow> buffer = new ArrayDeque<>();
    private final OrderedIndexScan scan;
    private final int maxBytes;
    private Bytes after;
    private int maxItems;
    private boolean more = true;

    ScanReader(OrderedIndexScan scan, Bytes after, int maxItems, int maxBytes) {
      this.scan = scan;
      this.after = after;
      this.maxItems = maxItems;
      this.maxBytes = maxBytes;
    }

    boolean needsFilling() {
      return more && buffer.isEmpty();
    }

    void pass(CandidateRow taken) {
      if (!buffer.isEmpty() && buffer.getFirst().rowKey().equals(taken.rowKey())) {
        buffer.removeFirst();
      }
    }

    /** Refills the buffer if it is empty, and returns whether there is a next entry. */
    boolean fill() {
      while (needsFilling()) {
        OrderedIndexScan.RemainingSpans spans = scan.after(after);
        more = spans.forwards() != null && forwards(spans.forwards());
        if (!more && spans.backwards() != null) {
          more = backwards(spans.backwards());
        }
        after = !more || buffer.isEmpty() ? after : buffer.getLast().sortKey();
        maxItems = Math.min(2 * maxItems, PageSize.MAX + 2);
      }
      return !buffer.isEmpty();
    }

    private boolean forwards(KeySpan span) {
      ScanPage page = view.scan(span, false, maxItems, maxBytes);
      buffer.addAll(candidates(page.items()));
      return page.more();
    }

    private boolean backwards(KeySpan span) {
      ScanPage page = view.scan(span, true, maxItems, maxBytes);
      List<ScanPage.Item> whole = page.items();
      KeySpan cut = page.more() ? scan.group(whole.get(whole.size() - 1)) : null;
      if (cut != null) {
        whole =
            whole.stream()
                .takeWhile(entry -> entry.typedKey().key().compareTo(cut.to()) >= 0)
                .toList();
      }
      List<CandidateRow> candidates = candidates(whole);
      candidates.sort(Comparator.comparing(CandidateRow::sortKey));
      buffer.addAll(candidates);
      if (cut != null && candidates.isEmpty()) {
        // The scan did not get past one group, which must be read from its start.
        forwards(cut);
      }
      return page.more();
    }

    private List<CandidateRow> candidates(List<ScanPage.Item> entries) {
      AccessPath path = scan.range().path();
      List<CandidateRow> candidates = new ArrayList<>(entries.size());
      for (ScanPage.Item entry : entries) {
        CandidateRow candidate =
            new CandidateRow(
                () -> scan.sortKey(entry),
                path.rowKey(entry),
                path.isPrimary() ? entry.value() : null);
        // Only the first entry can be one that has been passed.
        if (!candidates.isEmpty()
            || after.length() == 0
            || candidate.sortKey().compareTo(after) > 0) {
          candidates.add(candidate);
        }
      }
      return candidates;
    }
  }
}
