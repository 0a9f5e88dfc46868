package dev.varve.records.spi;

import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.records.Filter;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Guards a delete by filter against a filter that was left empty by mistake. */
public final class DeleteFilters {
  private DeleteFilters() {}

  /**
   * The filter of a request that has either a filter or the flag for every row. Null for the flag.
   */
  public static @Nullable Filter choose(String table, @Nullable Filter filter, boolean all) {
    if (all && filter != null) {
      throw Errors.invalid(
              "delete from table " + table,
              "the request asks for every row, and also has a filter",
              "Give one of the two")
          .with("table", table);
    }
    return all ? null : requireCondition(table, filter == null ? Filter.and() : filter);
  }

  /** Returns the filter, or throws if it {@link #isEmpty}. */
  public static Filter requireCondition(String table, Filter filter) {
    if (isEmpty(filter)) {
      throw Errors.invalid(
              "delete from table " + table,
              "the filter is empty, so every row would be deleted",
              spelling ->
                  "Give a condition, or use " + CallerOption.ALL_ROWS.in(spelling) + " instead")
          .with("table", table);
    }
    return filter;
  }

  /** Whether the filter is true without looking at any column, as an empty {@code and} is. */
  public static boolean isEmpty(Filter filter) {
    return isConstantly(true, filter);
  }

  private static boolean isConstantly(boolean value, Filter filter) {
    Predicate<Filter> same = operand -> isConstantly(value, operand);
    return switch (filter.kind()) {
      case NOT -> isConstantly(!value, filter.operands().get(0));
      case AND, OR ->
          (filter.kind() == Filter.Kind.AND) == value
              ? filter.operands().stream().allMatch(same)
              : filter.operands().stream().anyMatch(same);
      default -> false;
    };
  }
}
