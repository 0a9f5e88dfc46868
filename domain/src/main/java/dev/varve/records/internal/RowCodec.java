package dev.varve.records.internal;

import dev.varve.catalog.internal.RowLayout;
import dev.varve.catalog.internal.StoredColumn;
import dev.varve.catalog.internal.TableState;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.StoredValues;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.schema.ColumnType;
import dev.varve.schema.internal.TypeChange;
import java.util.List;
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
    for (int position = 0; position < columns.size(); position++) {
      if (values.get(position) != null) {
        StoredValues.write(out.count(columns.get(position).id()), values.get(position));
      }
    }
    return out.toChecksummedBytes();
  }

  static RowValues decode(RowLayout layout, Bytes stored) {
    ByteReader in = ByteReader.checksummed(stored.array(), "a row");
    long generation = in.count();
    List<StoredColumn> columns = layout.columns();
    RowValues values = new RowValues(columns.size());
    while (in.hasMore()) {
      int position = layout.positionOf(in.smallCount());
      Object value = StoredValues.read(in);
      if (position >= 0) {
        values.set(position, value);
      }
    }
    for (int position = 0; position < columns.size(); position++) {
      StoredColumn column = columns.get(position);
      if (generation < column.since()) {
        values.set(
            position,
            column.initial() instanceof byte[] shared ? shared.clone() : column.initial());
      }
    }
    return values;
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
