package dev.varve.imports.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.spi.ValueText;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.imports.spi.RowRejection;
import dev.varve.migrations.internal.SqlValues;
import dev.varve.records.Row;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Converts the values of one source table to Varve rows, and reports each row that cannot be
 * converted.
 */
final class SourceRowReader {
  private final TableSchema schema;
  private final SqlValues values;
  private final List<Column> columns;
  private final List<String> key;
  private final Consumer<RowRejection> rejections;

  /**
   * The keys read so far. Tracked only if two source keys can convert to the same key, as two
   * spellings of a time can.
   */
  private final @Nullable Set<List<String>> seen;

  /** A row that fits, with the values of its key and the key as people read it. */
  record ConvertedRow(Row row, List<Object> key, String label) {}

  SourceRowReader(TableSchema schema, SqlValues values, Consumer<RowRejection> rejections) {
    this.schema = schema;
    this.values = values;
    this.rejections = rejections;
    columns = new ArrayList<>(schema.columns());
    key = schema.primaryKey().isEmpty() ? List.of(TableSchema.ROW_ID) : schema.primaryKey();
    if (schema.primaryKey().isEmpty()) {
      columns.add(Column.of(TableSchema.ROW_ID, ColumnType.INT64).notNull());
    }
    boolean exact =
        columns.stream().filter(c -> key.contains(c.name())).allMatch(SourceRowReader::isExact);
    seen = exact ? null : new HashSet<>();
  }

  private static boolean isExact(Column column) {
    return switch (column.type().kind()) {
      case TIMESTAMP, DATE, UUID, JSON, SQL -> false;
      default -> true;
    };
  }

  /** The row, or nothing if it was rejected. */
  Optional<ConvertedRow> read(List<@Nullable Object> source) {
    String label = label(source);
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      Column column = columns.get(i);
      try {
        row.put(column.name(), convert(column, source.get(i)));
      } catch (InvalidValueException invalidValue) {
        reject(label, column.name(), invalidValue);
      }
    }
    if (row.size() < columns.size()) {
      return Optional.empty();
    }
    List<Object> keyValues = key.stream().map(name -> requireNonNull(row.get(name))).toList();
    if (seen != null && !seen.add(keyValues.stream().map(ValueText::literal).toList())) {
      reject(
          label,
          null,
          new InvalidValueException(
              "an earlier row has this key, spelt another way", "Remove one"));
      return Optional.empty();
    }
    return Optional.of(new ConvertedRow(Row.of(row), keyValues, label));
  }

  private @Nullable Object convert(Column column, @Nullable Object value) {
    if (value == null && column.isNotNull()) {
      throw new InvalidValueException(
          "it is null, which a key or a NOT NULL column cannot be", "Give it a value");
    }
    return value == null ? null : values.convert(column.type(), value);
  }

  private String label(List<@Nullable Object> source) {
    StringJoiner label = new StringJoiner(", ");
    for (int i = 0; i < columns.size(); i++) {
      if (key.contains(columns.get(i).name())) {
        label.add(columns.get(i).name() + "=" + SqlValues.show(source.get(i)));
      }
    }
    return label.toString();
  }

  private void reject(String label, @Nullable String column, InvalidValueException invalidValue) {
    String what = "copy row " + label + " of table " + schema.name();
    String message =
        invalidValue.during(column == null ? what : what + ", column " + column).getMessage();
    rejections.accept(new RowRejection(schema.name(), label, column, message));
  }
}
