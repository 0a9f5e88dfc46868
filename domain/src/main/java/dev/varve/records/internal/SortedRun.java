package dev.varve.records.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.error.internal.Limits;
import dev.varve.paging.internal.PageSize;
import dev.varve.records.internal.plan.Ordering;
import dev.varve.records.internal.plan.Route;
import dev.varve.records.internal.plan.Strand;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.TenantView;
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
  private static final int MAX_BYTES = 24 * Limits.MIB;
  private static final int ENTRY_BYTES = 136;

  private final Bytes floor;
  private final NavigableMap<Bytes, Bytes> rowKeys = new TreeMap<>();
  private final Set<Long> leftOut = new HashSet<>();
  private @Nullable Bytes ceiling;
  private int bytes;
  private int strand;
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
      List<Strand> strands,
      Ordering ordering,
      Examiner examiner,
      Map<Bytes, Bytes> read) {
    while (strand < strands.size() && !examiner.isSpent()) {
      Route route = strands.get(strand).route();
      List<Slot> single =
          strands.stream()
              .skip(strand)
              .limit(Examiner.BATCH)
              .takeWhile(each -> each.route().equals(route))
              .map(Strand::onlyKey)
              .takeWhile(Objects::nonNull)
              .toList();
      Found found = single.isEmpty() ? scan(view, strands.get(strand)) : fetch(view, single);
      examiner.countLookup();
      List<Bytes> keys = found.items().stream().map(route::rowKey).toList();
      IntFunction<@Nullable Bytes> rows =
          route.isPrimary() ? i -> found.items().get(i).value() : examiner.fetch(keys);
      for (int i = 0; i < keys.size(); i++) {
        Bytes stored = rows.apply(i);
        Values match = stored == null ? null : examiner.examine(stored);
        if (stored != null && match != null) {
          add(ordering.keyOf(match::get), keys.get(i));
          if (!examiner.isSpent()) {
            read.put(keys.get(i), stored);
          }
        }
      }
      reached = found.more() ? found.lastKey() : null;
      strand += found.more() ? 0 : Math.max(1, single.size());
    }
    return strand == strands.size();
  }

  private Found scan(TenantView view, Strand next) {
    int entries = next.route().isPrimary() ? PageSize.MAX : Examiner.BATCH;
    return view.scan(
        reached == null ? next.span() : next.span().after(reached), false, entries, PageSize.BYTES);
  }

  private static Found fetch(TenantView view, List<Slot> slots) {
    List<@Nullable Bytes> values = view.getAll(slots);
    List<Found.Item> items = new ArrayList<>();
    for (int i = 0; i < slots.size(); i++) {
      Bytes value = values.get(i);
      if (value != null) {
        items.add(new Found.Item(slots.get(i), value));
      }
    }
    return new Found(items, false);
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
  synchronized boolean isCut() {
    return ceiling != null;
  }

  /** What a run that has been gathered holds after this sort key. It no longer changes. */
  synchronized Candidate.Source after(Bytes sortKey, Map<Bytes, Bytes> read) {
    Iterator<Map.Entry<Bytes, Bytes>> rest = rowKeys.tailMap(sortKey, false).entrySet().iterator();
    return new Candidate.Source() {
      @Override
      public boolean hasMore() {
        return rest.hasNext();
      }

      @Override
      public List<Candidate> take(int count) {
        List<Candidate> taken = new ArrayList<>();
        while (taken.size() < count && rest.hasNext()) {
          Map.Entry<Bytes, Bytes> next = rest.next();
          taken.add(new Candidate(next::getKey, next.getValue(), read.get(next.getValue())));
        }
        return taken;
      }
    };
  }
}
