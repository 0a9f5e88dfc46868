package dev.varve.records.internal.plan;

import dev.varve.catalog.internal.RowLayout;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to read a query's rows: by scans that are already in order, or from ranges that must be
 * sorted. At least one way is given. If both are, the second reads less.
 *
 * @param inOrder scans whose merge gives every match in the query's order
 * @param toSort index ranges that hold every match, in no useful order
 */
public record QueryPlan(
    @Nullable List<OrderedIndexScan> inOrder, @Nullable List<IndexRange> toSort) {
  public static String describeInOrder(List<OrderedIndexScan> scans, RowLayout layout) {
    return describe(scans.stream().map(OrderedIndexScan::range).toList(), layout)
        + (scans.stream().anyMatch(OrderedIndexScan::descends) ? ", descending" : "");
  }

  public static String describeSorted(List<IndexRange> ranges, RowLayout layout) {
    return describe(ranges, layout) + ", then sort";
  }

  public static String describe(List<IndexRange> ranges, RowLayout layout) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    ranges.forEach(
        range ->
            counts.merge(
                range.describe(position -> layout.columns().get(position).name()),
                1,
                Integer::sum));
    List<String> parts = new ArrayList<>();
    counts.forEach(
        (words, count) -> parts.add(count == 1 ? words : words + " " + count + " times"));
    if (parts.isEmpty()) {
      return "nothing to read: no row can match";
    }
    return (parts.size() > 1 ? "union of " : "") + String.join(" and ", parts);
  }
}
