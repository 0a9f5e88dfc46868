package dev.varve.records;

import dev.varve.error.spi.Errors;
import dev.varve.records.spi.OperationJson;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A change to some columns of one row. Immutable.
 *
 * <pre>{@code
 * accounts.update(Update.add("balance", -10).andSet("state", "open").onlyIf(gte("balance", 10)), id);
 * }</pre>
 */
public final class Update {
  private final Map<String, @Nullable Object> values;
  private final Map<String, @Nullable Object> amounts;
  private final @Nullable Filter condition;

  private Update(
      Map<String, ? extends @Nullable Object> values,
      Map<String, ? extends @Nullable Object> amounts,
      @Nullable Filter condition) {
    this.values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
    this.amounts = Collections.unmodifiableMap(new LinkedHashMap<>(amounts));
    this.condition = condition;
    if (values.isEmpty() && amounts.isEmpty()) {
      throw Errors.invalid("use the update", "it changes no column", "Set one, or add to one");
    }
    amounts.keySet().stream().filter(values::containsKey).forEach(Update::refuseRepeated);
  }

  /** Gives a column this value, which may be anything that a {@link Row} to be written holds. */
  public static Update set(String column, @Nullable Object value) {
    return of(Collections.singletonMap(column, value), Map.of());
  }

  /**
   * Adds to a number, exactly. Null counts as 0. A result that does not fit the column is refused,
   * and only a {@code float64} is rounded.
   */
  public static Update add(String column, Number amount) {
    return of(Map.of(), Collections.singletonMap(column, amount));
  }

  /** Sets some columns and adds to others. An amount is a number, or its text. */
  public static Update of(
      Map<String, ? extends @Nullable Object> values,
      Map<String, ? extends @Nullable Object> amounts) {
    return new Update(values, amounts, null);
  }

  /** Reads the JSON form: {@code set}, {@code add} and {@code if}. */
  public static Update parse(String json) {
    return OperationJson.parseUpdate(json);
  }

  /** This update, which also {@link #set sets} this column. */
  public Update andSet(String column, @Nullable Object value) {
    return new Update(with(values, column, value), amounts, condition);
  }

  /** This update, which also {@link #add adds} to this column. */
  public Update andAdd(String column, Number amount) {
    return new Update(values, with(amounts, column, amount), condition);
  }

  /**
   * This update, which fails with {@code conflict} unless the filter is true of the row as it was
   * before. If there are several conditions, all must hold.
   */
  public Update onlyIf(Filter filter) {
    return new Update(values, amounts, condition == null ? filter : Filter.and(condition, filter));
  }

  /** The values to set, by column. */
  public Map<String, @Nullable Object> values() {
    return values;
  }

  /** The amounts to add, by column. */
  public Map<String, @Nullable Object> amounts() {
    return amounts;
  }

  /** Null if there is none. */
  public @Nullable Filter condition() {
    return condition;
  }

  private static Map<String, @Nullable Object> with(
      Map<String, @Nullable Object> earlier, String column, @Nullable Object value) {
    if (earlier.containsKey(column)) {
      refuseRepeated(column);
    }
    Map<String, @Nullable Object> all = new LinkedHashMap<>(earlier);
    all.put(column, value);
    return all;
  }

  private static void refuseRepeated(String column) {
    throw Errors.invalid(
            "use the update",
            "it changes column " + Errors.quote(column) + " twice",
            "Name each column once")
        .with("column", column);
  }

  @Override
  public String toString() {
    return ((values.isEmpty() ? "" : " set " + Row.of(values))
            + (amounts.isEmpty() ? "" : " add " + Row.of(amounts))
            + (condition == null ? "" : " if " + condition))
        .strip();
  }
}
