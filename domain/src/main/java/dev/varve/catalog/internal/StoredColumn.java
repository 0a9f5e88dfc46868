package dev.varve.catalog.internal;

import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import org.jspecify.annotations.Nullable;

/**
 * A column with the id under which rows store its values. The id survives renames.
 *
 * @param since the generation that added it
 * @param initial its value in rows older than that: the default that it was added with
 */
public record StoredColumn(Column column, int id, long since, @Nullable Object initial) {
  static final StoredColumn ROW_ID =
      new StoredColumn(Column.of(TableSchema.ROW_ID, ColumnType.INT64).notNull(), 0, 0, null);

  public String name() {
    return column.name();
  }
}
