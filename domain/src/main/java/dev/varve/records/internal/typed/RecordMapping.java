package dev.varve.records.internal.typed;

import dev.varve.catalog.internal.RowProjection;
import dev.varve.catalog.spi.ClientSchema;
import dev.varve.encoding.spi.ValueText;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.records.Row;
import dev.varve.records.Update;
import dev.varve.records.spi.ValueConverters;
import dev.varve.schema.Column;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Matches a Java record's components to a table's columns, and converts between records and rows.
 */
public final class RecordMapping<R extends Record> {
  private final Class<R> type;
  private final RecordClass members;
  private final TableSchema schema;
  private final List<Column> columns = new ArrayList<>();
  private final List<ComponentType> types = new ArrayList<>();

  /** Throws {@code incompatible_schema} unless each component has a column of its own. */
  RecordMapping(Class<R> type, TableSchema schema, ValueConverters converters) {
    this.type = type;
    this.schema = schema;
    members = RecordClass.of(type);
    List<Column> unpaired = new ArrayList<>(columnsOf(schema));
    List<String> faults = new ArrayList<>();
    for (RecordClass.Component component : members.components) {
      Column column = find(component, columnsOf(schema));
      if (column == null || !unpaired.remove(column)) {
        faults.add("component " + component.name() + " has no column of its own");
      } else {
        try {
          pair(component, column, converters);
        } catch (MappingException fault) {
          faults.add("component " + component.name() + " " + fault.getMessage());
        }
      }
    }
    if (!faults.isEmpty()) {
      throw Errors.cannot(
              ErrorCode.INCOMPATIBLE_SCHEMA,
              "open table " + schema.name() + " as " + type.getSimpleName(),
              String.join("; ", faults),
              "Write the record with `varve catalog codegen`, or mark it @Pinned to the schema that it was made for")
          .with("table", schema.name());
    }
  }

  private void pair(RecordClass.Component component, Column column, ValueConverters converters) {
    ComponentType componentType;
    try {
      componentType = ComponentType.of(type, component, converters);
    } catch (MappingException unsupported) {
      throw new MappingException("cannot be stored, since " + unsupported.getMessage());
    }
    if (!componentType.suits(column)) {
      throw new MappingException(
          "is %s, and column %s needs %s"
              .formatted(
                  componentType.declared(), column.name(), JavaTypes.of(column).getSimpleName()));
    }
    columns.add(column);
    types.add(componentType);
  }

  public static List<Column> columnsOf(TableSchema schema) {
    return RowProjection.of(schema).fields().stream().map(RowProjection.Field::column).toList();
  }

  private static @Nullable Column find(RecordClass.Component component, List<Column> columns) {
    String name = Objects.requireNonNullElse(component.column(), component.name());
    List<Column> found = columns.stream().filter(column -> column.name().equals(name)).toList();
    if (found.isEmpty() && component.column() == null) {
      found = columns.stream().filter(column -> ClientSchema.alike(column.name(), name)).toList();
    }
    return found.size() == 1 ? found.get(0) : null;
  }

  /** Throws {@code incompatible_schema} if the record cannot hold one of the row's values. */
  R toRecord(Row row) {
    @Nullable Object[] values = new Object[columns.size()];
    for (int i = 0; i < values.length; i++) {
      String column = columns.get(i).name();
      try {
        values[i] = read(i, row.get(column));
      } catch (MappingException fault) {
        throw unreadable(row, fault.in("column " + column)).with("column", column);
      }
    }
    try {
      return type.cast(members.build(values));
    } catch (MappingException fault) {
      throw unreadable(row, fault);
    }
  }

  private @Nullable Object read(int position, @Nullable Object value) {
    ComponentType wanted = types.get(position);
    // Only a row that a backfill has yet to check can hold what its column does not.
    if (value == null
        ? wanted.declared().raw().isPrimitive()
        : !JavaTypes.of(columns.get(position).type().kind()).isInstance(value)) {
      throw new MappingException(
          MappingException.show(value)
              + " does not fit, and a backfill is still checking the rows");
    }
    return wanted.reader().read(value);
  }

  private VarveException unreadable(Row row, MappingException fault) {
    String key =
        RowProjection.of(schema).key().stream()
            .map(field -> ValueText.literal(row.get(field.name())))
            .collect(Collectors.joining(", ", "(", ")"));
    String message =
        "Cannot read row %s of table %s as %s: %s. Change the record, or read it as a Row and correct it."
            .formatted(key, schema.name(), type.getSimpleName(), fault.getMessage());
    return new VarveException(ErrorCode.INCOMPATIBLE_SCHEMA, message, fault.getCause())
        .with("table", schema.name())
        .with("key", key);
  }

  /**
   * Refuses an update that sets a value which the record could not read back, such as a misspelt
   * enum constant. Once stored, that value would fail every query that meets its row.
   */
  void requireReadable(Update update, PlainValues plain) {
    for (int i = 0; i < columns.size(); i++) {
      Column column = columns.get(i);
      try {
        Object value = plain.of(update.values().get(column.name()));
        if (value != null) {
          types.get(i).reader().read(column.type().convert(value));
        }
      } catch (MappingException fault) {
        throw Errors.invalid(
                "update a row of table " + schema.name() + " as " + type.getSimpleName(),
                String.valueOf(fault.in("column " + column.name()).getMessage()),
                "Correct the value, or update it as a Row")
            .with("table", schema.name())
            .with("column", column.name());
      } catch (VarveException doesNotFitTheColumn) {
        // The update itself reports it.
      }
    }
  }

  Row toRow(R record) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      values.put(columns.get(i).name(), members.get(record, i));
    }
    return Row.of(values);
  }
}
