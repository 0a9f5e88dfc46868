package dev.varve.records.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.VarveLimits;
import dev.varve.paging.spi.PageSize;
import dev.varve.records.internal.plan.AccessPath;
import dev.varve.records.internal.plan.IndexRange;
import dev.varve.records.internal.plan.RowOrdering;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a query's matching rows, sorted in memory, for an order that no index gives. A run is
 * built over any number of snapshots. If the keys exceed its memory limit, it keeps the smallest,
 * and another run collects the rest when paging gets there.
 */
final class SortedRun {
  private static final int MAX_BYTES = 24 * VarveLimits.MIB;
  private static final int ENTRY_BYTES = 136;

  private final Bytes floor;
  private final NavigableMap<Bytes, Bytes> rowKeys = new TreeMap<>();
  private final Set<Long> leftOut = new HashSet<>();
  private @Nullable Bytes ceiling;
  private int bytes;
  private int rangeIndex;
  private @Nullable Bytes reached;

  /** A run of the matches after this sort key. */
  SortedRun(Bytes floor) {
    this.floor = floor;
  }

  /** Whether it has, or will have, the matches that come next after this sort key. */
  synchronized boolean serves(Bytes after) {
    return floor.compareTo(after) <= 0 && (ceiling == null || rowKeys.higherKey(after) != null);
  }

  /**
   * Reads until the examiner's budget is spent, and returns whether every index range has been
   * read.
   *
   * @param read is given each match, which saves reading it again in this snapshot
   */
  synchronized boolean gather(
      TenantView view,
      List<IndexRange> ranges,
      RowOrdering ordering,
      RowExaminer examiner,
      Map<Bytes, Bytes> read) {
    while (rangeIndex < ranges.size() && !examiner.isBudgetSpent()) {
      AccessPath path = ranges.get(rangeIndex).path();
      List<TypedKey> single =
          ranges.stream()
              .skip(rangeIndex)
              .limit(RowExaminer.BATCH)
              .takeWhile(each -> each.path().equals(path))
              .map(IndexRange::onlyKey)
              .takeWhile(Objects::nonNull)
              .toList();
      ScanPage page = single.isEmpty() ? scan(view, ranges.get(rangeIndex)) : fetch(view, single);
      examiner.countLookup();
      List<Bytes> keys = page.items().stream().map(path::rowKey).toList();
      IntFunction<@Nullable Bytes> rows =
          path.isPrimary() ? i -> page.items().get(i).value() : examiner.fetch(keys);
      for (int i = 0; i < keys.size(); i++) {
        Bytes stored = rows.apply(i);
        RowValues match = stored == null ? null : examiner.examine(stored);
        if (stored != null && match != null) {
          add(ordering.keyOf(match::get), keys.get(i));
          if (!examiner.isBudgetSpent()) {
            read.put(keys.get(i), stored);
          }
        }
      }
      reached = page.more() ? page.lastKey() : null;
      rangeIndex += page.more() ? 0 : Math.max(1, single.size());
    }
    return rangeIndex == ranges.size();
  }

  private ScanPage scan(TenantView view, IndexRange next) {
    int entries = next.path().isPrimary() ? PageSize.MAX : RowExaminer.BATCH;
    return view.scan(
        reached == null ? next.span() : next.span().after(reached), false, entries, PageSize.BYTES);
  }

  private static ScanPage fetch(TenantView view, List<TypedKey> slots) {
    List<@Nullable Bytes> values = view.getAll(slots);
    List<ScanPage.Item> items = new ArrayList<>();
    for (int i = 0; i < slots.size(); i++) {
      Bytes value = values.get(i);
      if (value != null) {
        items.add(new ScanPage.Item(slots.get(i), value));
      }
    }
    return new ScanPage(items, false);
  }

  private void add(Bytes sortKey, Bytes rowKey) {
    if (sortKey.compareTo(floor) <= 0) {
      return;
    } else if (ceiling != null && sortKey.compareTo(ceiling) >= 0) {
      leftOut.add(Hash.of(rowKey.array()).leadingLong());
    } else if (rowKeys.put(sortKey, rowKey) == null) {
      bytes += ENTRY_BYTES + sortKey.length() + rowKey.length();
    }
    while (bytes > MAX_BYTES) {
      Map.Entry<Bytes, Bytes> last = rowKeys.pollLastEntry();
      bytes -= ENTRY_BYTES + last.getKey().length() + last.getValue().length();
      leftOut.add(Hash.of(last.getValue().array()).leadingLong());
      ceiling = last.getKey();
    }
  }

  synchronized int matches() {
    return rowKeys.size() + leftOut.size();
  }

  synchronized int weight() {
    return bytes + ENTRY_BYTES * (1 + leftOut.size());
  }

  /** Whether later matches were left out to stay within the memory limit. */
  synchronized boolean isTruncated() {
    return ceiling != null;
  }

  /** What a run that has been gathered holds after this sort key. It no longer changes. */
  synchronized CandidateRow.Source after(Bytes sortKey, Map<Bytes, Bytes> read) {
    Iterator<Map.Entry<Bytes, Bytes>> rest = rowKeys.tailMap(sortKey, false).entrySet().iterator();
    return new CandidateRow.Source() {
      @Override
      public boolean hasMore() {
        return rest.hasNext();
      }

      @Override
      public List<CandidateRow> take(int count) {
        List<CandidateRow> taken = new ArrayList<>();
        while (taken.size() < count && rest.hasNext()) {
          Map.Entry<Bytes, Bytes> next = rest.next();
          taken.add(new CandidateRow(next::getKey, next.getValue(), read.get(next.getValue())));
        }
        return taken;
      }
    };
  }
}
