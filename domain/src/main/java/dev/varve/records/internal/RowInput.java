package dev.varve.records.internal;

import dev.varve.catalog.internal.Projection;
import dev.varve.encoding.internal.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Limits;
import dev.varve.error.internal.Misfit;
import dev.varve.records.Row;
import dev.varve.schema.Column;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns what a caller gives, a row or a key, into checked values. A fault is a {@link Misfit}. */
final class RowInput {
  private RowInput() {}

  /** The row's values, with defaults for the columns that it leaves out. */
  static Values row(Projection projection, int positions, IntFunction<Column> columnAt, Row row) {
    Map<String, @Nullable Object> given = row.toMap();
    given.keySet().forEach(projection::field);
    Values values = new Values(positions);
    for (int position = 0; position < positions; position++) {
      values.set(position, columnAt.apply(position).defaultValue());
    }
    for (Projection.Field field : projection.fields()) {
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
  static Values key(Projection projection, int positions, List<Object> key) {
    List<Projection.Field> fields = projection.key();
    if (key.size() != fields.size()) {
      throw new Misfit(
          "the key has " + key.size() + (key.size() == 1 ? " value" : " values"),
          "Give one for each of "
              + fields.stream().map(Projection.Field::name).collect(Collectors.joining(", ")));
    }
    Values values = new Values(positions);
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
        throw new Misfit("there is no value, and it is not null", "Give one");
      }
      return value == null ? null : column.type().convert(value);
    } catch (Misfit misfit) {
      throw misfit.at("in column " + name).with("column", name);
    }
  }

  /** A key or an index entry of these values, which must be within the limit. */
  static Bytes withinLimit(Bytes key, int values, String what) {
    // The two bytes that frame each value are not the user's.
    int size = key.length() - 2 * values;
    if (size > Limits.KEY_BYTES) {
      throw new Misfit(
          ErrorCode.TOO_LARGE,
          what + " has " + size + " bytes, past the limit of " + Limits.KEY_BYTES,
          "Use shorter values, or a hash of them");
    }
    return key;
  }
}
