package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlForeignKey;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/**
 * Generates one sample row for each table, with a different number in each column, so that a {@link
 * TrialRun} can see where a migration moves values. Columns that a foreign key joins share a
 * number, so each child's row has a parent.
 */
final class MarkerRows {
  /** Digits suit a column of any affinity, and are valid JSON. */
  private static final long FIRST = 7_000_001;

  private record Cell(String table, String column) {
    static Cell of(String table, String column) {
      return new Cell(SqlToken.fold(table), SqlToken.fold(column));
    }
  }

  private final Map<Cell, Cell> joinedTo = new HashMap<>();
  private final Map<Cell, Long> values = new HashMap<>();

  MarkerRows(List<SqlTable> tables) {
    Map<String, List<String>> primaryKeys = new HashMap<>();
    tables.forEach(table -> primaryKeys.put(SqlToken.fold(table.name()), table.primaryKey()));
    for (SqlTable table : tables) {
      for (SqlForeignKey key : table.foreignKeys()) {
        List<String> targets =
            key.parentColumns().isEmpty()
                ? primaryKeys.getOrDefault(SqlToken.fold(key.parent()), List.of())
                : key.parentColumns();
        for (int i = 0; i < Math.min(targets.size(), key.columns().size()); i++) {
          Cell child = root(Cell.of(table.name(), key.columns().get(i)));
          Cell parent = root(Cell.of(key.parent(), targets.get(i)));
          if (!child.equals(parent)) {
            joinedTo.put(child, parent);
          }
        }
      }
    }
  }

  private Cell root(Cell cell) {
    Cell next = joinedTo.get(cell);
    return next == null ? cell : root(next);
  }

  long of(String table, String column) {
    return values.computeIfAbsent(root(Cell.of(table, column)), unseen -> FIRST + values.size());
  }

  /** The statement that gives a table its row. */
  String insert(SqlTable table) {
    StringJoiner names = new StringJoiner(", ", " (", ")");
    StringJoiner row = new StringJoiner(", ", " VALUES (", ")");
    for (SqlColumn column : table.columns()) {
      if (column.generatedSql() == null) {
        long value = of(table.name(), column.name());
        names.add(SqlDatabase.quote(column.name()));
        row.add(
            TypeKind.of(column.declaredType()) == TypeKind.BLOB
                ? "CAST(" + value + " AS BLOB)"
                : Long.toString(value));
      }
    }
    return "INSERT INTO " + table.reference() + names + row;
  }
}
