package dev.varve.records.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.paging.internal.PageSize;
import dev.varve.records.internal.plan.Route;
import dev.varve.records.internal.plan.Walk;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Span;
import dev.varve.tenancy.internal.TenantView;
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
final class Merge implements Candidate.Source {
  private final TenantView view;
  private final List<Reader> readers;

  /** {@code wanted} is how many will probably be taken. */
  Merge(TenantView view, List<Walk> walks, Bytes after, int wanted) {
    this.view = view;
    // Two extra entries: one shows whether more follow, and one may repeat the previous page's
    // last.
    readers =
        walks.stream()
            .map(walk -> new Reader(walk, after, wanted + 2, PageSize.BYTES / walks.size()))
            .toList();
  }

  @Override
  public boolean hasMore() {
    return readers.stream().anyMatch(Reader::fill);
  }

  @Override
  public List<Candidate> take(int count) {
    List<Candidate> taken = new ArrayList<>();
    readers.forEach(Reader::fill);
    // Stops when a scan's buffer needs refilling, which bounds the bytes held in memory.
    for (boolean ready = true; ready && taken.size() < count; ) {
      Candidate least = least();
      if (least == null) {
        break;
      }
      taken.add(least);
      for (Reader reader : readers) {
        reader.pass(least);
        ready &= !reader.needsFilling();
      }
    }
    return taken;
  }

  private @Nullable Candidate least() {
    Candidate least = null;
    for (Reader reader : readers) {
      Candidate next = reader.buffer.peek();
      if (next != null && (least == null || next.sortKey().compareTo(least.sortKey()) < 0)) {
        least = next;
      }
    }
    return least;
  }

  private final class Reader {
    final Deque<Candidate> buffer = new ArrayDeque<>();
    private final Walk walk;
    private final int maxBytes;
    private Bytes after;
    private int maxItems;
    private boolean more = true;

    Reader(Walk walk, Bytes after, int maxItems, int maxBytes) {
      this.walk = walk;
      this.after = after;
      this.maxItems = maxItems;
      this.maxBytes = maxBytes;
    }

    boolean needsFilling() {
      return more && buffer.isEmpty();
    }

    void pass(Candidate taken) {
      if (!buffer.isEmpty() && buffer.getFirst().rowKey().equals(taken.rowKey())) {
        buffer.removeFirst();
      }
    }

    /** Refills the buffer if it is empty, and returns whether there is a next entry. */
    boolean fill() {
      while (needsFilling()) {
        Walk.Rest rest = walk.after(after);
        more = rest.forwards() != null && forwards(rest.forwards());
        if (!more && rest.backwards() != null) {
          more = backwards(rest.backwards());
        }
        after = !more || buffer.isEmpty() ? after : buffer.getLast().sortKey();
        maxItems = Math.min(2 * maxItems, PageSize.MAX + 2);
      }
      return !buffer.isEmpty();
    }

    private boolean forwards(Span span) {
      Found found = view.scan(span, false, maxItems, maxBytes);
      buffer.addAll(candidates(found.items()));
      return found.more();
    }

    private boolean backwards(Span span) {
      Found found = view.scan(span, true, maxItems, maxBytes);
      List<Found.Item> whole = found.items();
      Span cut = found.more() ? walk.group(whole.get(whole.size() - 1)) : null;
      if (cut != null) {
        whole =
            whole.stream().takeWhile(entry -> entry.slot().key().compareTo(cut.to()) >= 0).toList();
      }
      List<Candidate> candidates = candidates(whole);
      candidates.sort(Comparator.comparing(Candidate::sortKey));
      buffer.addAll(candidates);
      if (cut != null && candidates.isEmpty()) {
        // The scan did not get past one group, which must be read from its start.
        forwards(cut);
      }
      return found.more();
    }

    private List<Candidate> candidates(List<Found.Item> entries) {
      Route route = walk.strand().route();
      List<Candidate> candidates = new ArrayList<>(entries.size());
      for (Found.Item entry : entries) {
        Candidate candidate =
            new Candidate(
                () -> walk.sortKey(entry),
                route.rowKey(entry),
                route.isPrimary() ? entry.value() : null);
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
