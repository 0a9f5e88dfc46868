package dev.varve.exports.internal;

import dev.varve.error.spi.VarveLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.records.Row;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a table's rows, which inserts them many to a statement. Once it meets a value that
 * its column would change, it only looks for other such columns, and the pass must be repeated.
 */
final class RowCopier {
  private static final int VALUES_PER_STATEMENT = 2_000;

  private final SqlDatabase database;
  private final TableLayout table;
  private final LongConsumer progress;
  private final String insert;
  private final int width;
  private final List<@Nullable Object> waiting = new ArrayList<>();
  private long waitingBytes;

  final Set<TableLayout.FileColumn> wouldChange = new LinkedHashSet<>();
  final Set<String> withNaN = new LinkedHashSet<>();
  long rows;

  RowCopier(SqlDatabase database, TableLayout table, LongConsumer progress) {
    this.database = database;
    this.table = table;
    this.progress = progress;
    List<String> names = new ArrayList<>(table.quoted(List.copyOf(table.columns.keySet())));
    if (table.rowidAlias != null) {
      names.add(table.rowidAlias);
    }
    insert = "INSERT INTO " + SqlDatabase.quote(table.name) + table.afterTenant(names) + " VALUES ";
    width = names.size() + (table.tenantColumn == null ? 0 : 1);
  }

  void copy(List<ExportSource> sources) {
    sources.forEach(source -> source.rows().forEach(row -> add(source, row)));
    flush();
  }

  private void add(ExportSource source, Row row) {
    if (table.tenantColumn != null) {
      waiting.add(source.tenant().name());
    }
    for (TableLayout.FileColumn column : table.columns.values()) {
      Object value = row.toMap().get(column.source);
      waiting.add(value == null ? null : cell(source.schema(), column, value));
    }
    if (table.rowidAlias != null) {
      waiting.add(row.get(TableSchema.ROW_ID));
    }
    if (waiting.size() >= VALUES_PER_STATEMENT || waitingBytes >= VarveLimits.MIB) {
      flush();
    }
  }

  private Object cell(TableSchema schema, TableLayout.FileColumn column, Object value) {
    ColumnType type = schema.column(column.source).map(Column::type).orElse(ColumnType.INT64);
    Object cell = SqliteCells.of(value, type, column.type);
    if (!column.type.keeps(cell)) {
      wouldChange.add(column);
    } else if (value instanceof Double real && real.isNaN()) {
      withNaN.add(column.source);
    }
    waitingBytes += cell instanceof String text ? text.length() : 0;
    waitingBytes += cell instanceof byte[] bytes ? bytes.length : 0;
    return cell;
  }

  private void flush() {
    int count = waiting.size() / width;
    if (count > 0 && wouldChange.isEmpty()) {
      String row = "(" + String.join(",", Collections.nCopies(width, "?")) + ")";
      database.execute(
          insert + String.join(",", Collections.nCopies(count, row)), waiting.toArray());
    }
    rows += count;
    progress.accept(count);
    waiting.clear();
    waitingBytes = 0;
  }
}
