package dev.varve.records;

import dev.varve.error.spi.Errors;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of an {@link Aggregation}, for all its rows or for one group of them. As in SQL, nulls
 * are left out of a sum, minimum or maximum, which is null if no value is left.
 */
public interface Totals {
  /** How many rows there are. */
  long count();

  /** The exact sum of each column that was asked for, as a {@link BigDecimal}. */
  Row sums();

  /** The least value of each column that was asked for, as a {@link Row} holds it. */
  Row minimums();

  /** The greatest value of each column that was asked for. */
  Row maximums();

  /**
   * The totals for each value of the {@link Aggregation#groupBy} column, in ascending order. Empty
   * if the rows are not grouped, or if this is a group.
   */
  List<Totals> groups();

  /** In one of the {@link #groups}, the value that its rows share. Otherwise null. */
  @Nullable Object group();

  /** One of the {@link #sums}. */
  default @Nullable BigDecimal sum(String column) {
    return asked("sum", sums(), column, BigDecimal.class);
  }

  /** One of the {@link #minimums}. */
  default <V> @Nullable V min(String column, Class<V> type) {
    return asked("min", minimums(), column, type);
  }

  /** One of the {@link #maximums}. */
  default <V> @Nullable V max(String column, Class<V> type) {
    return asked("max", maximums(), column, type);
  }

  private static <V> @Nullable V asked(String function, Row totals, String column, Class<V> type) {
    if (!totals.toMap().containsKey(column)) {
      throw Errors.invalid(
          "read the " + function + " of column " + Errors.quote(column),
          "the aggregation did not ask for it",
          "Add ." + function + "(" + Errors.quote(column) + ") to the aggregation");
    }
    return totals.get(column, type);
  }
}
