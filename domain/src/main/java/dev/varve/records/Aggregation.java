package dev.varve.records;

import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.records.spi.OperationJson;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which rows to count, and which of their sums, minimums and maximums to compute. Immutable.
 *
 * <pre>{@code
 * invoices.aggregate(Aggregation.where(eq("year", 2026)).sum("total").groupBy("country"));
 * }</pre>
 */
public final class Aggregation {
  private @Nullable Filter filter;
  private List<String> sums = List.of();
  private List<String> minimums = List.of();
  private List<String> maximums = List.of();
  private @Nullable String groupBy;

  private Aggregation() {}

  /** Counts every row. */
  public static Aggregation all() {
    return new Aggregation();
  }

  /** Counts the rows for which the filter is true. */
  public static Aggregation where(Filter filter) {
    return all().with(copy -> copy.filter = filter);
  }

  /**
   * Reads the JSON form: {@code where}, {@code sum}, {@code min}, {@code max} and {@code group_by}.
   */
  public static Aggregation parse(String json) {
    return OperationJson.parseAggregation(json);
  }

  /** Also adds up this column, which must hold numbers. */
  public Aggregation sum(String column) {
    return with(copy -> copy.sums = plus(sums, column));
  }

  /** Also finds this column's least value, in the order that queries sort by. */
  public Aggregation min(String column) {
    return with(copy -> copy.minimums = plus(minimums, column));
  }

  /** Also finds this column's greatest value. */
  public Aggregation max(String column) {
    return with(copy -> copy.maximums = plus(maximums, column));
  }

  /** Also computes the totals for each value of this column, as {@link Totals#groups}. */
  public Aggregation groupBy(String column) {
    if (groupBy != null) {
      throw Errors.invalid(
          "group by " + Errors.quote(column),
          "the rows are already grouped by " + Errors.quote(groupBy),
          "Group by one column");
    }
    return with(copy -> copy.groupBy = column);
  }

  private static List<String> plus(List<String> columns, String column) {
    if (columns.size() == VarveLimits.COLUMNS) {
      throw Errors.tooLarge(
          "aggregate the rows", "it is past the limit of 1,000 columns", "Name fewer");
    }
    return Stream.concat(columns.stream(), Stream.of(column)).distinct().toList();
  }

  private Aggregation with(Consumer<Aggregation> change) {
    Aggregation copy = new Aggregation();
    copy.filter = filter;
    copy.sums = sums;
    copy.minimums = minimums;
    copy.maximums = maximums;
    copy.groupBy = groupBy;
    change.accept(copy);
    return copy;
  }

  /** Null if every row is counted. */
  public @Nullable Filter filter() {
    return filter;
  }

  /** The columns to add up. */
  public List<String> sums() {
    return sums;
  }

  /** The columns whose least value is wanted. */
  public List<String> minimums() {
    return minimums;
  }

  /** The columns whose greatest value is wanted. */
  public List<String> maximums() {
    return maximums;
  }

  /** Null if the rows are not grouped. */
  public @Nullable String groupBy() {
    return groupBy;
  }

  @Override
  public String toString() {
    return "count"
        + (sums.isEmpty() ? "" : " sum " + sums)
        + (minimums.isEmpty() ? "" : " min " + minimums)
        + (maximums.isEmpty() ? "" : " max " + maximums)
        + (filter == null ? "" : " where " + filter)
        + (groupBy == null ? "" : " group by " + groupBy);
  }
}
