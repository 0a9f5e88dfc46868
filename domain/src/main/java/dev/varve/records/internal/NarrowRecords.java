package dev.varve.records.internal;

import dev.varve.catalog.spi.ClientSchema;
import dev.varve.error.spi.Errors;
import dev.varve.records.Row;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.Column;
import dev.varve.schema.internal.SchemaDiff;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Serves a Java record that names only some of the columns in which a transaction uses its table.
 * Outside a transaction the commit keeps the other values. Here the transaction reads them, so that
 * its later reads show whole rows.
 */
final class NarrowRecords {
  private NarrowRecords() {}

  /** The rows to put, each with the stored values of the columns that its record does not name. */
  static List<Row> withOtherValues(TransactionTable table, TableRef caller, List<Row> rows) {
    if (caller.client() == null
        || rows.isEmpty()
        || rows.get(0).toMap().size() == table.columns().fields().size()) {
      return rows;
    }
    List<Optional<Row>> stored = table.getAll(rows.stream().map(row -> keyOf(table, row)).toList());
    List<Row> whole = new ArrayList<>();
    for (Row row : rows) {
      Optional<Row> old = stored.get(whole.size());
      if (old.isEmpty()) {
        requireInsertable(table, row, whole.size() + 1);
      }
      Map<String, @Nullable Object> values = new LinkedHashMap<>();
      old.ifPresent(found -> values.putAll(found.toMap()));
      values.putAll(row.toMap());
      whole.add(Row.of(values));
    }
    return whole;
  }

  private static List<Object> keyOf(TransactionTable table, Row row) {
    return Arrays.asList(
        table.columns().key().stream()
            .map(field -> row.toMap().getOrDefault(field.name(), field.column().defaultValue()))
            .toArray());
  }

  private static void requireInsertable(TransactionTable table, Row row, int place) {
    for (Column column : table.schema().columns()) {
      if (SchemaDiff.isRequired(column) && !row.toMap().containsKey(column.name())) {
        throw table.refusal("put a row in", LayoutRules.cannotInsert(column)).with("row", place);
      }
    }
  }

  /** Throws if a pinned record has opened the table with fewer columns than this caller needs. */
  static void requireColumns(TransactionTable table, TableRef caller) {
    ClientSchema first = table.ref().client();
    if (first == null || first.builtFor().equals(table.ref().pin())) {
      return;
    }
    ClientSchema client = caller.client();
    if (client == null
        || !client.columns().stream()
            .allMatch(
                name -> first.columns().stream().anyMatch(had -> ClientSchema.alike(had, name)))) {
      throw Errors.invalid(
          "use table " + caller.name() + " with more columns",
          "this transaction already uses it through a record that names only "
              + String.join(", ", first.columns()),
          "Open the table with the most columns first");
    }
  }
}
