package dev.varve.records.internal;

import dev.varve.catalog.internal.RowLayout;
import dev.varve.catalog.internal.RowProjection;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.OrderedValues;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.ValueText;
import dev.varve.error.spi.Errors;
import dev.varve.records.Row;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The values of one row, at the positions of its table's {@code RowLayout}. */
final class RowValues {
  private final @Nullable Object[] values;

  RowValues(int size) {
    values = new Object[size];
  }

  /** A row that was read in this projection, taken as it is. */
  static RowValues of(Row row, RowProjection projection) {
    RowValues values = new RowValues(projection.fields().size());
    projection.fields().forEach(field -> values.set(field.position(), row.get(field.name())));
    return values;
  }

  RowValues copy() {
    RowValues copy = new RowValues(values.length);
    System.arraycopy(values, 0, copy.values, 0, values.length);
    return copy;
  }

  /** A copy that has the values at these positions, and null elsewhere. */
  RowValues only(List<Integer> positions) {
    RowValues some = new RowValues(values.length);
    positions.forEach(position -> some.set(position, values[position]));
    return some;
  }

  @Nullable Object get(int position) {
    return values[position];
  }

  void set(int position, @Nullable Object value) {
    values[position] = value;
  }

  /** The values at these positions, as key bytes. */
  Bytes ordered(List<Integer> positions) {
    ByteWriter out = new ByteWriter();
    positions.forEach(position -> OrderedValues.write(out, values[position]));
    return Bytes.of(out);
  }

  /** The row as a schema sees it. */
  Row project(RowProjection projection) {
    RowValues typed = new RowValues(values.length);
    for (RowProjection.Field field : projection.fields()) {
      typed.set(field.position(), RowCodec.asType(values[field.position()], field.column().type()));
    }
    return Row.of(new ProjectedValues(projection, typed));
  }

  /**
   * The key for a message that may be stored, such as a rollback's note or a parked event's reason.
   */
  String describeUnlessPrivate(RowLayout layout) {
    return layout.audit().hidesKeys() ? "(key withheld)" : describe(layout.keyPositions());
  }

  /** The key for a message, such as {@code (acme, 7)}. */
  String describe(List<Integer> keyPositions) {
    return keyPositions.stream()
        .map(
            position ->
                values[position] instanceof String text
                    ? Errors.quote(text)
                    : ValueText.literal(values[position]))
        .collect(Collectors.joining(", ", "(", ")"));
  }
}
