package dev.varve.records.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.internal.TableState;
import dev.varve.encoding.internal.Bytes;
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
public final class Planner {
  /** A merge keeps a part of each range in memory, and reads each for every page. */
  private static final int MAX_MERGED = 64;

  private static final int MAX_SORTED = 10_000;

  private final List<Route> routes;
  private final Predicate<Strand> usable;
  private final int maxStrands;

  private Planner(List<Route> routes, Predicate<Strand> usable, int maxStrands) {
    this.routes = routes;
    this.usable = usable;
    this.maxStrands = maxStrands;
  }

  public static Plan plan(TableState table, Condition condition, Ordering ordering) {
    List<Route> routes = Route.of(table);
    List<Strand> ordered =
        new Planner(routes, strand -> Walk.of(strand, ordering) != null, MAX_MERGED)
            .best(condition, Map.of());
    List<Strand> narrowest =
        requireNonNull(new Planner(routes, strand -> true, MAX_SORTED).best(condition, Map.of()));
    if (ordered == null) {
      return new Plan(null, narrowest);
    }
    List<Walk> walks =
        ordered.stream().map(strand -> requireNonNull(Walk.of(strand, ordering))).toList();
    // Single keys are fetched together, which beats a scan for each.
    boolean fetched =
        narrowest.size() > 1 && narrowest.stream().allMatch(strand -> strand.onlyKey() != null);
    return new Plan(walks, fetched || share(narrowest) < share(ordered) ? narrowest : null);
  }

  /** The least to read for rows that meet the condition, and are known to have these values. */
  private @Nullable List<Strand> best(Condition condition, Map<Integer, ValueSet> known) {
    List<Condition> parts = Conditions.flattened(condition, true);
    Map<Integer, ValueSet> sets = new HashMap<>(known);
    for (Condition part : parts) {
      if (part instanceof Condition.Within within) {
        sets.merge(
            within.position(), within.values(), (a, b) -> ValueSet.intersection(List.of(a, b)));
      }
    }
    if (sets.containsValue(ValueSet.NONE)) {
      return List.of();
    }
    List<Strand> best = null;
    for (Route route : routes) {
      best = better(best, along(route, sets));
    }
    for (Condition part : parts) {
      if (part instanceof Condition.Any any) {
        best = better(best, union(any.parts(), sets));
      }
    }
    return best;
  }

  private @Nullable List<Strand> union(List<Condition> branches, Map<Integer, ValueSet> known) {
    List<Strand> union = new ArrayList<>();
    for (Condition branch : branches) {
      List<Strand> strands = best(branch, known);
      if (strands == null || union.size() + strands.size() > maxStrands) {
        return null;
      }
      union.addAll(strands);
    }
    return union;
  }

  /**
   * The ranges that fix as many of the path's leading columns as the sets allow. Null if any of
   * them is not usable.
   */
  private @Nullable List<Strand> along(Route route, Map<Integer, ValueSet> sets) {
    List<List<Bytes>> prefixes = List.of(List.of());
    for (int position : route.own()) {
      ValueSet set = sets.get(position);
      if (set == null) {
        break;
      }
      boolean few = (long) prefixes.size() * set.intervals().size() <= maxStrands;
      if (!few || !set.isPoints()) {
        return strands(route, prefixes, few ? set.intervals() : List.of(set.hull()));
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
    return strands(route, prefixes, List.of(Interval.ALL));
  }

  private @Nullable List<Strand> strands(
      Route route, List<List<Bytes>> prefixes, List<Interval> ranges) {
    List<Strand> strands =
        prefixes.stream()
            .flatMap(prefix -> ranges.stream().map(range -> new Strand(route, prefix, range)))
            .toList();
    return strands.stream().allMatch(usable) ? strands : null;
  }

  /** The earlier wins a tie, so the primary key beats an index. */
  private static @Nullable List<Strand> better(
      @Nullable List<Strand> earlier, @Nullable List<Strand> later) {
    return earlier == null || (later != null && share(later) < share(earlier)) ? later : earlier;
  }

  private static double share(List<Strand> strands) {
    return strands.stream().mapToDouble(Strand::share).sum();
  }
}
