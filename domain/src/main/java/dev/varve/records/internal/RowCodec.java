package dev.varve.records.internal;

import dev.varve.catalog.internal.GenerationColumns;
import dev.varve.catalog.internal.RowLayout;
import dev.varve.catalog.internal.RowProjection;
import dev.varve.catalog.internal.StoredColumn;
import dev.varve.catalog.internal.TableState;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.StoredValues;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.Row;
import dev.varve.schema.ColumnType;
import dev.varve.schema.internal.TypeChange;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Encodes and decodes a stored row: the generation that wrote it, then the id and value of each
 * column that is not null.
 */
final class RowCodec {
  private RowCodec() {}

  static byte[] encode(TableState table, RowValues values) {
    ByteWriter out = new ByteWriter().count(table.generation());
    List<StoredColumn> columns = table.live().columns();
    for (int position = 0; position < table.live().storedColumns(); position++) {
      if (values.get(position) != null) {
        StoredValues.write(out.count(columns.get(position).id()), values.get(position));
      }
    }
    return out.toChecksummedBytes();
  }

  static RowValues decode(RowLayout layout, Bytes stored) {
    return decode(layout, stored, position -> true);
  }

  /** Only the values at the wanted positions are certain to be right. */
  static RowValues decode(RowLayout layout, Bytes stored, IntPredicate wanted) {
    ByteReader in = ByteReader.checksummed(stored.array(), "a row");
    long generation = in.count();
    List<StoredColumn> columns = layout.columns();
    RowValues values = new RowValues(columns.size());
    while (in.hasMore()) {
      int position = layout.positionOf(in.smallCount());
      if (position >= 0 && (wanted.test(position) || !layout.retyped().isEmpty())) {
        values.set(position, StoredValues.read(in));
      } else {
        StoredValues.skip(in);
      }
    }
    for (RowLayout.RetypedColumn column : layout.retyped()) {
      values.set(column.previousPosition(), values.get(column.position()));
    }
    for (int position = 0; position < columns.size(); position++) {
      values.set(position, columns.get(position).read(generation, values.get(position)));
    }
    return values;
  }

  /** The generation that wrote the row. */
  static long generation(Bytes stored) {
    return ByteReader.checksummed(stored.array(), "a row").count();
  }

  /** The row as it was written, given the columns of the generation that wrote it. */
  static Row asWritten(GenerationColumns columns, Bytes stored) {
    ByteReader in = ByteReader.checksummed(stored.array(), "a row");
    in.count();
    Map<Integer, @Nullable Object> byId = new HashMap<>();
    while (in.hasMore()) {
      byId.put(in.smallCount(), StoredValues.read(in));
    }
    RowProjection projection = RowProjection.of(columns.schema());
    RowValues values = new RowValues(projection.fields().size());
    for (RowProjection.Field field : projection.fields()) {
      // Only the row id of a table without a primary key is not in the schema. Its id is 0.
      values.set(field.position(), byId.get(columns.ids().getOrDefault(field.name(), 0)));
    }
    return values.project(projection);
  }

  /**
   * Converts a stored value to its column's Java class, which can differ only for an exact number.
   * While a narrowing is being backfilled a value may not fit, and is then returned as stored.
   */
  static @Nullable Object asType(@Nullable Object value, ColumnType type) {
    if (!(value instanceof Number) || !TypeChange.isExactNumber(type)) {
      return value;
    }
    try {
      return type.convert(value);
    } catch (InvalidValueException unchecked) {
      return value;
    }
  }
}
