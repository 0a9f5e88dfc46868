package dev.varve.records.internal.plan;

import dev.varve.encoding.internal.Bytes;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Span;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Works out which key spans to scan, and in which direction, to read a {@link Strand} in a query's
 * order.
 *
 * <p>That order may descend in the range's first columns that are not fixed and ascend in the rest,
 * as when the primary key breaks ties. Entries that agree in the descending columns are a
 * <i>group</i>: groups are read from last to first, and each one forwards.
 */
public final class Walk {
  /**
   * What is left to read: first one span forwards, then the groups of another from last to first.
   */
  public record Rest(@Nullable Span forwards, @Nullable Span backwards) {}

  private final Strand strand;
  private final Route route;
  private final Ordering ordering;

  /** How many of the route's columns a group's entries share; 0 if nothing descends. */
  private final int groupColumns;

  private Walk(Strand strand, Ordering ordering, int groupColumns) {
    this.strand = strand;
    this.ordering = ordering;
    this.groupColumns = groupColumns;
    route = strand.route();
  }

  /** Null if the index range cannot give this order. */
  static @Nullable Walk of(Strand strand, Ordering ordering) {
    List<Integer> columns = strand.route().columns();
    if (strand.route().singlesOut(strand.fixed())) {
      return ordering.terms().stream().allMatch(term -> columns.contains(term.position()))
          ? new Walk(strand, ordering, 0)
          : null;
    }
    Set<Integer> known = new HashSet<>(columns.subList(0, strand.fixed().size()));
    int groupColumns = 0;
    boolean ascended = false;
    for (Ordering.Term term : ordering.terms()) {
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
    return new Walk(strand, ordering, groupColumns);
  }

  private static int leading(List<Integer> columns, Set<Integer> known) {
    return (int) columns.stream().takeWhile(known::contains).count();
  }

  public Strand strand() {
    return strand;
  }

  boolean descends() {
    return groupColumns > 0;
  }

  /** What follows this sort key, or everything after an empty one. It may start one entry early. */
  public Rest after(Bytes sortKey) {
    Span all = strand.span();
    if (sortKey.length() == 0 || route.singlesOut(strand.fixed())) {
      return descends() ? new Rest(null, all) : new Rest(all, null);
    }
    Map<Integer, Bytes> known = new HashMap<>();
    boolean included = place(sortKey, known);
    List<Bytes> values =
        route.columns().stream().takeWhile(known::containsKey).map(known::get).toList();
    included |= route.singlesOut(values) && !route.isPrimary();
    Bytes start = Strand.storable(route.prefix(values));
    Bytes end = start.plus(Interval.PAST);
    if (descends() && values.size() <= groupColumns) {
      return new Rest(null, all.before(included ? end : start));
    }
    Span onwards = new Span(all.family(), Bytes.max(all.from(), included ? start : end), all.to());
    if (!descends()) {
      return new Rest(onwards, null);
    }
    Bytes group = Strand.storable(route.prefix(values.subList(0, groupColumns)));
    return new Rest(onwards.through(group), all.before(group));
  }

  /**
   * Collects the column values that locate a sort key in this range, and returns whether entries
   * with exactly those values come after the key. They can only if the key is from a range with
   * other fixed values.
   */
  private boolean place(Bytes sortKey, Map<Integer, Bytes> known) {
    for (int i = 0; i < strand.fixed().size(); i++) {
      known.put(route.columns().get(i), strand.fixed().get(i));
    }
    List<Bytes> values = ordering.split(sortKey);
    for (int i = 0; i < values.size(); i++) {
      Ordering.Term term = ordering.terms().get(i);
      Bytes fixed = known.putIfAbsent(term.position(), values.get(i));
      if (fixed != null && !fixed.equals(values.get(i))) {
        return (fixed.compareTo(values.get(i)) > 0) != term.descending();
      }
    }
    return false;
  }

  public Bytes sortKey(Found.Item entry) {
    List<Bytes> values = route.values(entry);
    return ordering.join(position -> values.get(route.columns().indexOf(position)));
  }

  /** The part of the index range that is this entry's group. */
  public Span group(Found.Item entry) {
    Bytes prefix = route.prefix(route.values(entry).subList(0, groupColumns));
    return new Span(route.start().family(), prefix, prefix.plus(Interval.PAST));
  }
}
