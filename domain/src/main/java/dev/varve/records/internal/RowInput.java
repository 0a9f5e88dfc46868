package dev.varve.records.internal;

import dev.varve.catalog.internal.RowProjection;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.records.Row;
import dev.varve.schema.Column;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Turns what a caller gives, a row or a key, into checked values. A fault is a {@link
 * InvalidValueException}.
 */
final class RowInput {
  private RowInput() {}

  /** The row's values, with defaults for the columns that it leaves out. */
  static RowValues row(
      RowProjection projection, int positions, IntFunction<Column> columnAt, Row row) {
    Map<String, @Nullable Object> given = row.toMap();
    given.keySet().forEach(projection::field);
    RowValues values = new RowValues(positions);
    for (int position = 0; position < positions; position++) {
      values.set(position, columnAt.apply(position).defaultValue());
    }
    for (RowProjection.Field field : projection.fields()) {
      if (given.containsKey(field.name())) {
        values.set(
            field.position(),
            fit(field.name(), columnAt.apply(field.position()), given.get(field.name())));
      } else if (values.get(field.position()) == null) {
        fit(field.name(), columnAt.apply(field.position()), null);
      }
    }
    return values;
  }

  /** A row of which only the key is known. */
  static RowValues key(RowProjection projection, int positions, List<Object> key) {
    List<RowProjection.Field> fields = projection.key();
    if (key.size() != fields.size()) {
      throw new InvalidValueException(
          "the key has " + key.size() + (key.size() == 1 ? " value" : " values"),
          "Give one for each of "
              + fields.stream().map(RowProjection.Field::name).collect(Collectors.joining(", ")));
    }
    RowValues values = new RowValues(positions);
    for (int i = 0; i < key.size(); i++) {
      values.set(
          fields.get(i).position(), fit(fields.get(i).name(), fields.get(i).column(), key.get(i)));
    }
    return values;
  }

  /** The value as the column holds it. {@code name} is the caller's name for the column. */
  static @Nullable Object fit(String name, Column column, @Nullable Object value) {
    try {
      if (value == null && column.isNotNull()) {
        throw new InvalidValueException("there is no value, and it is not null", "Give one");
      }
      return value == null ? null : column.type().convert(value);
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.at("in column " + name).with("column", name);
    }
  }

  /** A key or an index entry of these values, which must be within the limit. */
  static Bytes withinLimit(Bytes key, int values, String what) {
    // The two bytes that frame each value are not the user's.
    int size = key.length() - 2 * values;
    if (size > VarveLimits.KEY_BYTES) {
      throw new InvalidValueException(
          ErrorCode.TOO_LARGE,
          what + " has " + size + " bytes, past the limit of " + VarveLimits.KEY_BYTES,
          "Use shorter values, or a hash of them");
    }
    return key;
  }

  /** The fault of an insert whose key, given as text, belongs to a row. */
  static InvalidValueException keyTaken(String key) {
    return new InvalidValueException(
        ErrorCode.ALREADY_EXISTS,
        "there is already one with the key " + key,
        "Use another key, or put the row to replace that one");
  }
}
