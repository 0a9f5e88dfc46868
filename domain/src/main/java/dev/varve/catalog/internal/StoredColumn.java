package dev.varve.catalog.internal;

import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A column with the id under which rows store its values. The id survives renames.
 *
 * @param since the generation that added it
 * @param initial its value in rows older than that: the default that it was added with
 * @param conversions its changes of type, oldest first
 */
public record StoredColumn(
    Column column,
    int id,
    long since,
    @Nullable Object initial,
    List<StoredConversion> conversions) {
  static final StoredColumn ROW_ID =
      new StoredColumn(
          Column.of(TableSchema.ROW_ID, ColumnType.INT64).notNull(), 0, 0, null, List.of());

  public String name() {
    return column.name();
  }

  /** The column's value in a row of this generation, given what that row stores for it. */
  public @Nullable Object read(long generation, @Nullable Object stored) {
    Object value =
        generation >= since ? stored : initial instanceof byte[] shared ? shared.clone() : initial;
    for (int i = 0; value != null && i < conversions.size(); i++) {
      value = conversions.get(i).apply(generation, value);
    }
    return value;
  }

  StoredColumn withConversion(StoredConversion next) {
    return new StoredColumn(
        column, id, since, initial, Stream.concat(conversions.stream(), Stream.of(next)).toList());
  }
}
