package dev.varve.records.internal.typed;

import dev.varve.catalog.internal.RowProjection;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.records.Row;
import dev.varve.schema.Column;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Matches a Java record's components to a table's columns, and converts between records and rows.
 */
public final class RecordMapping<R extends Record> {
  private final Class<R> type;
  private final RecordClass members;
  private final List<Column> columns = new ArrayList<>();

  /** Throws {@code incompatible_schema} unless components and columns pair off exactly. */
  RecordMapping(Class<R> type, TableSchema schema) {
    this.type = type;
    members = RecordClass.of(type);
    List<Column> unpaired = new ArrayList<>(columnsOf(schema));
    List<String> faults = new ArrayList<>();
    for (RecordClass.Component component : members.components) {
      Column column = find(component, columnsOf(schema));
      if (column == null || !unpaired.remove(column)) {
        faults.add("component " + component.name() + " has no column of its own");
      } else if (!JavaTypes.holds(component.type(), column)) {
        faults.add(
            "component "
                + component.name()
                + " is "
                + component.type().getSimpleName()
                + ", and column "
                + column.name()
                + " needs "
                + JavaTypes.of(column).getSimpleName());
      } else {
        columns.add(column);
      }
    }
    unpaired.forEach(column -> faults.add("column " + column.name() + " has no component"));
    if (!faults.isEmpty()) {
      throw Errors.cannot(
              ErrorCode.INCOMPATIBLE_SCHEMA,
              "open table " + schema.name() + " as " + type.getSimpleName(),
              String.join("; ", faults),
              "Write the record with `varve catalog codegen`, or mark it @Pinned to the schema that it was made for")
          .with("table", schema.name());
    }
  }

  public static List<Column> columnsOf(TableSchema schema) {
    return RowProjection.of(schema).fields().stream().map(RowProjection.Field::column).toList();
  }

  private static @Nullable Column find(RecordClass.Component component, List<Column> columns) {
    String name = Objects.requireNonNullElse(component.column(), component.name());
    List<Column> found = columns.stream().filter(column -> column.name().equals(name)).toList();
    if (found.isEmpty() && component.column() == null) {
      found = columns.stream().filter(column -> alike(column.name(), name)).toList();
    }
    return found.size() == 1 ? found.get(0) : null;
  }

  public static boolean alike(String column, String component) {
    return column.replace("_", "").equalsIgnoreCase(component.replace("_", ""));
  }

  R toRecord(Row row) {
    @Nullable Object[] values = new Object[columns.size()];
    for (int i = 0; i < values.length; i++) {
      Column column = columns.get(i);
      values[i] = row.get(column.name());
      RecordClass.Component wanted = members.components.get(i);
      // Only a row that a backfill has yet to check can hold what its column does not.
      if (values[i] == null ? wanted.type().isPrimitive() : !wanted.boxed().isInstance(values[i])) {
        throw Errors.cannot(
                ErrorCode.INCOMPATIBLE_SCHEMA,
                "read a row as " + type.getSimpleName(),
                "its value does not fit column "
                    + column.name()
                    + ", which a backfill is still checking",
                "Read it as a Row, and correct it")
            .with("column", column.name());
      }
    }
    return type.cast(members.build(values));
  }

  Row toRow(R record) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      values.put(columns.get(i).name(), members.get(record, i));
    }
    return Row.of(values);
  }
}
