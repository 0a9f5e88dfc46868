package dev.varve.records.internal;

import dev.varve.catalog.internal.RowProjection;
import dev.varve.catalog.internal.RowProjection.Field;
import dev.varve.encoding.spi.ExactNumbers;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.records.Update;
import dev.varve.records.internal.plan.RowPredicate;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.internal.TypeChange;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * An {@link Update} whose columns and values have been checked against a table, and that computes a
 * row's new values. A fault is an {@link InvalidValueException}.
 */
final class RowUpdate {
  /** A column's new value, or else the amount to add to it. */
  private record ColumnUpdate(
      Field field, Column column, @Nullable Object value, @Nullable BigDecimal amount) {}

  private final List<ColumnUpdate> columns = new ArrayList<>();
  private final RowPredicate condition;

  /**
   * {@code columnAt} gives the column that a value must fit, which may be wider than the caller's.
   */
  RowUpdate(Update update, RowProjection projection, IntFunction<Column> columnAt) {
    condition = RowPredicate.of(update.condition(), projection);
    update
        .values()
        .forEach(
            (name, value) -> {
              Field field = changeable(projection, name);
              Column column = columnAt.apply(field.position());
              columns.add(new ColumnUpdate(field, column, RowInput.fit(name, column, value), null));
            });
    update
        .amounts()
        .forEach(
            (name, amount) -> {
              Field field = changeable(projection, name);
              Column column = columnAt.apply(field.position());
              columns.add(new ColumnUpdate(field, column, null, amount(field, amount)));
            });
  }

  private static Field changeable(RowProjection projection, String name) {
    Field field = projection.field(name);
    if (projection.key().contains(field)) {
      throw inColumn(
          name,
          new InvalidValueException(
              "the primary key cannot change",
              "Leave it out, or delete the row and insert another"));
    }
    return field;
  }

  private static BigDecimal amount(Field field, @Nullable Object amount) {
    try {
      requireNumbers(field.column().type());
      if (amount instanceof Number number) {
        return ExactNumbers.exact(number);
      } else if (amount instanceof String text) {
        return ExactNumbers.parse(text);
      }
      throw new InvalidValueException(
          "the amount to add is not a number", "Give one like 1 or -0.5");
    } catch (InvalidValueException invalidValue) {
      throw inColumn(field.name(), invalidValue);
    }
  }

  /** Throws unless values of this type can be added. */
  static void requireNumbers(ColumnType type) {
    if (!TypeChange.isExactNumber(type) && type.kind() != ColumnType.Kind.FLOAT64) {
      throw new InvalidValueException(
          "values of type " + type + " cannot be added", "Use a column of numbers");
    }
  }

  static InvalidValueException inColumn(String name, InvalidValueException invalidValue) {
    InvalidValueException placed = invalidValue.at("in column " + name);
    placed.with("column", name);
    return placed;
  }

  /** The columns that it changes. */
  List<Field> fields() {
    return columns.stream().map(ColumnUpdate::field).toList();
  }

  /** A copy of the row with the changes. Throws {@code conflict} if the condition is not true. */
  RowValues applyTo(RowValues row, List<Integer> keyPositions) {
    if (!condition.holds(row::get)) {
      throw new InvalidValueException(
          ErrorCode.CONFLICT,
          "the row " + row.describe(keyPositions) + " does not meet the condition",
          "Read the row to see why");
    }
    RowValues changed = row.copy();
    for (ColumnUpdate each : columns) {
      int position = each.field.position();
      changed.set(
          position,
          each.amount == null
              ? each.value
              : RowInput.fit(
                  each.field.name(),
                  each.column,
                  sum(number(each.field, row.get(position)), each.amount)));
    }
    return changed;
  }

  /** A column that is being changed to a type of numbers may still hold other values. */
  static @Nullable Number number(Field field, @Nullable Object value) {
    if (value == null || value instanceof Number) {
      return (Number) value;
    }
    throw inColumn(
        field.name(),
        new InvalidValueException(
            "a row holds a value that is not a number, which a backfill has yet to check",
            "Correct the row"));
  }

  private static Number sum(@Nullable Number value, BigDecimal amount) {
    if (value instanceof Double real && !Double.isFinite(real)) {
      return real;
    }
    BigDecimal sum = value == null ? amount : ExactNumbers.exact(value).add(amount);
    // Terms of very different sizes give more digits than a number may have, and a double holds.
    return value instanceof Double ? sum.round(new MathContext(VarveLimits.NUMBER_DIGITS)) : sum;
  }
}
