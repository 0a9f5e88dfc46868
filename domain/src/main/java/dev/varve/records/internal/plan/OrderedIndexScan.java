package dev.varve.records.internal.plan;

import dev.varve.encoding.spi.Bytes;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.ScanPage;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Works out which key spans to scan, and in which direction, to read a {@link IndexRange} in a
 * query's order.
 *
 * <p>That order may descend in the range's first columns that are not fixed and ascend in the rest,
 * as when the primary key breaks ties. Entries that agree in the descending columns are a
 * <i>group</i>: groups are read from last to first, and each one forwards.
 */
public final class OrderedIndexScan {
  /**
   * What is left to read: first one span forwards, then the groups of another from last to first.
   */
  public record RemainingSpans(@Nullable KeySpan forwards, @Nullable KeySpan backwards) {}

  private final IndexRange range;
  private final AccessPath path;
  private final RowOrdering ordering;

  /** How many of the route's columns a group's entries share; 0 if nothing descends. */
  private final int groupColumns;

  private OrderedIndexScan(IndexRange range, RowOrdering ordering, int groupColumns) {
    this.range = range;
    this.ordering = ordering;
    this.groupColumns = groupColumns;
    path = range.path();
  }

  /** Null if the index range cannot give this order. */
  static @Nullable OrderedIndexScan of(IndexRange range, RowOrdering ordering) {
    List<Integer> columns = range.path().columns();
    if (range.path().identifiesOneRow(range.fixed())) {
      return ordering.terms().stream().allMatch(term -> columns.contains(term.position()))
          ? new OrderedIndexScan(range, ordering, 0)
          : null;
    }
    Set<Integer> known = new HashSet<>(columns.subList(0, range.fixed().size()));
    int groupColumns = 0;
    boolean ascended = false;
    for (RowOrdering.Term term : ordering.terms()) {
      int next = leading(columns, known);
      if (known.add(term.position())) {
        if (next == columns.size()
            || columns.get(next) != term.position()
            || (ascended && term.descending())) {
          return null;
        }
        ascended = !term.descending();
        groupColumns = ascended ? groupColumns : leading(columns, known);
      }
    }
    return new OrderedIndexScan(range, ordering, groupColumns);
  }

  private static int leading(List<Integer> columns, Set<Integer> known) {
    return (int) columns.stream().takeWhile(known::contains).count();
  }

  public IndexRange range() {
    return range;
  }

  boolean descends() {
    return groupColumns > 0;
  }

  /** What follows this sort key, or everything after an empty one. It may start one entry early. */
  public RemainingSpans after(Bytes sortKey) {
    KeySpan all = range.span();
    if (sortKey.length() == 0 || path.identifiesOneRow(range.fixed())) {
      return descends() ? new RemainingSpans(null, all) : new RemainingSpans(all, null);
    }
    Map<Integer, Bytes> known = new HashMap<>();
    boolean included = place(sortKey, known);
    List<Bytes> values =
        path.columns().stream().takeWhile(known::containsKey).map(known::get).toList();
    included |= path.identifiesOneRow(values) && !path.isPrimary();
    Bytes start = IndexRange.storable(path.prefix(values));
    Bytes end = start.plus(ValueInterval.PAST);
    if (descends() && values.size() <= groupColumns) {
      return new RemainingSpans(null, all.before(included ? end : start));
    }
    KeySpan onwards =
        new KeySpan(all.family(), Bytes.max(all.from(), included ? start : end), all.to());
    if (!descends()) {
      return new RemainingSpans(onwards, null);
    }
    Bytes group = IndexRange.storable(path.prefix(values.subList(0, groupColumns)));
    return new RemainingSpans(onwards.through(group), all.before(group));
  }

  /**
   * Collects the column values that locate a sort key in this range, and returns whether entries
   * with exactly those values come after the key. They can only if the key is from a range with
   * other fixed values.
   */
  private boolean place(Bytes sortKey, Map<Integer, Bytes> known) {
    for (int i = 0; i < range.fixed().size(); i++) {
      known.put(path.columns().get(i), range.fixed().get(i));
    }
    List<Bytes> values = ordering.split(sortKey);
    for (int i = 0; i < values.size(); i++) {
      RowOrdering.Term term = ordering.terms().get(i);
      Bytes fixed = known.putIfAbsent(term.position(), values.get(i));
      if (fixed != null && !fixed.equals(values.get(i))) {
        return (fixed.compareTo(values.get(i)) > 0) != term.descending();
      }
    }
    return false;
  }

  public Bytes sortKey(ScanPage.Item entry) {
    List<Bytes> values = path.values(entry);
    return ordering.join(position -> values.get(path.columns().indexOf(position)));
  }

  /** The part of the index range that is this entry's group. */
  public KeySpan group(ScanPage.Item entry) {
    Bytes prefix = path.prefix(path.values(entry).subList(0, groupColumns));
    return new KeySpan(path.start().family(), prefix, prefix.plus(ValueInterval.PAST));
  }
}
