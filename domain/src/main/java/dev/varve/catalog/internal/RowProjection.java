package dev.varve.catalog.internal;

import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.schema.Column;
import dev.varve.schema.TableSchema;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Maps one schema's column names and types to positions in a {@link RowLayout}, so that stored rows
 * can be read and written in that schema.
 */
public final class RowProjection {
  /** A column of the schema, and where its value stands in a row. */
  public record Field(Column column, int position) {
    public String name() {
      return column.name();
    }
  }

  private final TableSchema schema;
  private final Map<String, Field> fields = new LinkedHashMap<>();
  private final List<Field> key;

  RowProjection(TableSchema schema, ToIntFunction<String> positions) {
    this.schema = schema;
    if (schema.primaryKey().isEmpty()) {
      fields.put(TableSchema.ROW_ID, new Field(StoredColumn.ROW_ID.column(), 0));
    }
    for (Column column : schema.columns()) {
      fields.put(column.name(), new Field(column, positions.applyAsInt(column.name())));
    }
    List<String> names =
        schema.primaryKey().isEmpty() ? List.of(TableSchema.ROW_ID) : schema.primaryKey();
    key = names.stream().map(this::field).toList();
  }

  /** The schema on its own, with its columns at the positions that they are declared in. */
  public static RowProjection of(TableSchema schema) {
    int first = schema.primaryKey().isEmpty() ? 1 : 0;
    List<String> names = schema.columns().stream().map(Column::name).toList();
    return new RowProjection(schema, name -> first + names.indexOf(name));
  }

  public TableSchema schema() {
    return schema;
  }

  /** In the order that rows are shown in. */
  public Collection<Field> fields() {
    return fields.values();
  }

  public List<Field> key() {
    return key;
  }

  /** Null if there is no column of this name. */
  public @Nullable Field find(@Nullable Object name) {
    return fields.get(name);
  }

  /**
   * Throws a {@link InvalidValueException} that lists the columns if there is none of this name.
   */
  public Field field(String name) {
    Field field = fields.get(name);
    if (field == null) {
      String known = fields.keySet().stream().limit(20).collect(Collectors.joining(", "));
      InvalidValueException invalidValue =
          new InvalidValueException(
              "there is no column " + Errors.quote(name),
              "Use one of " + known + (fields.size() > 20 ? ", ..." : ""));
      throw invalidValue.with("column", name);
    }
    return field;
  }
}
