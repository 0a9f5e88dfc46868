package dev.varve.records.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.internal.TableState;
import dev.varve.encoding.spi.Bytes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the index ranges that a query reads: equalities and then a range on the primary key or
 * one index, or a union of such ranges for an {@code or}.
 */
public final class QueryPlanner {
  /** A merge keeps a part of each range in memory, and reads each for every page. */
  private static final int MAX_MERGED = 64;

  private static final int MAX_SORTED = 10_000;

  private final List<AccessPath> routes;
  private final Predicate<IndexRange> usable;
  private final int maxRanges;

  private QueryPlanner(List<AccessPath> routes, Predicate<IndexRange> usable, int maxStrands) {
    this.routes = routes;
    this.usable = usable;
    this.maxRanges = maxStrands;
  }

  public static QueryPlan plan(TableState table, RowPredicate predicate, RowOrdering ordering) {
    List<AccessPath> routes = AccessPath.of(table);
    List<IndexRange> ordered =
        new QueryPlanner(
                routes, indexRange -> OrderedIndexScan.of(indexRange, ordering) != null, MAX_MERGED)
            .best(predicate, Map.of());
    List<IndexRange> narrowest = narrowest(routes, predicate);
    if (ordered == null) {
      return new QueryPlan(null, narrowest);
    }
    List<OrderedIndexScan> scans =
        ordered.stream()
            .map(indexRange -> requireNonNull(OrderedIndexScan.of(indexRange, ordering)))
            .toList();
    // Single keys are fetched together, which beats a scan for each.
    boolean fetched =
        narrowest.size() > 1
            && narrowest.stream().allMatch(indexRange -> indexRange.onlyKey() != null);
    return new QueryPlan(
        scans, fetched || selectivity(narrowest) < selectivity(ordered) ? narrowest : null);
  }

  /** The least to read for every match, in any order. The ranges may overlap. */
  public static List<IndexRange> narrowest(TableState table, RowPredicate predicate) {
    return narrowest(AccessPath.of(table), predicate);
  }

  private static List<IndexRange> narrowest(List<AccessPath> routes, RowPredicate predicate) {
    return requireNonNull(
        new QueryPlanner(routes, indexRange -> true, MAX_SORTED).best(predicate, Map.of()));
  }

  /** The least to read for rows that meet the condition, and are known to have these values. */
  private @Nullable List<IndexRange> best(RowPredicate predicate, Map<Integer, ValueSet> known) {
    List<RowPredicate> parts = FilterCompiler.flattened(predicate, true);
    Map<Integer, ValueSet> sets = new HashMap<>(known);
    for (RowPredicate part : parts) {
      if (part instanceof RowPredicate.Within within) {
        sets.merge(
            within.position(), within.values(), (a, b) -> ValueSet.intersection(List.of(a, b)));
      }
    }
    if (sets.containsValue(ValueSet.NONE)) {
      return List.of();
    }
    List<IndexRange> best = null;
    for (AccessPath path : routes) {
      best = better(best, rangesOn(path, sets));
    }
    for (RowPredicate part : parts) {
      if (part instanceof RowPredicate.Any any) {
        best = better(best, union(any.parts(), sets));
      }
    }
    return best;
  }

  private @Nullable List<IndexRange> union(
      List<RowPredicate> branches, Map<Integer, ValueSet> known) {
    List<IndexRange> union = new ArrayList<>();
    for (RowPredicate branch : branches) {
      List<IndexRange> indexRanges = best(branch, known);
      if (indexRanges == null || union.size() + indexRanges.size() > maxRanges) {
        return null;
      }
      union.addAll(indexRanges);
    }
    return union;
  }

  /**
   * The ranges that fix as many of the path's leading columns as the sets allow. Null if any of
   * them is not usable.
   */
  private @Nullable List<IndexRange> rangesOn(AccessPath path, Map<Integer, ValueSet> sets) {
    List<List<Bytes>> prefixes = List.of(List.of());
    for (int position : path.ownColumns()) {
      ValueSet set = sets.get(position);
      if (set == null) {
        break;
      }
      boolean few = (long) prefixes.size() * set.intervals().size() <= maxRanges;
      if (!few || !set.isPoints()) {
        return rangesFor(path, prefixes, few ? set.intervals() : List.of(set.hull()));
      }
      prefixes =
          prefixes.stream()
              .flatMap(
                  prefix ->
                      set.intervals().stream()
                          .map(
                              point ->
                                  Stream.concat(prefix.stream(), Stream.of(point.from())).toList()))
              .toList();
    }
    return rangesFor(path, prefixes, List.of(ValueInterval.ALL));
  }

  private @Nullable List<IndexRange> rangesFor(
      AccessPath path, List<List<Bytes>> prefixes, List<ValueInterval> ranges) {
    List<IndexRange> indexRanges =
        prefixes.stream()
            .flatMap(prefix -> ranges.stream().map(range -> new IndexRange(path, prefix, range)))
            .toList();
    return indexRanges.stream().allMatch(usable) ? indexRanges : null;
  }

  /** The earlier wins a tie, so the primary key beats an index. */
  private static @Nullable List<IndexRange> better(
      @Nullable List<IndexRange> earlier, @Nullable List<IndexRange> later) {
    return earlier == null || (later != null && selectivity(later) < selectivity(earlier))
        ? later
        : earlier;
  }

  private static double selectivity(List<IndexRange> indexRanges) {
    return indexRanges.stream().mapToDouble(IndexRange::selectivity).sum();
  }
}
