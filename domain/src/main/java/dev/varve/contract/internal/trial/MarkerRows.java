package dev.varve.contract.internal.trial;

import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlForeignKey;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Writes the statements that give each table two marked rows, with different values in every
 * column. Columns that a foreign key joins share their values, so each child's row has a parent.
 */
final class MarkerRows {
  static final int COUNT = 2;

  private record MarkedColumn(SqlTable table, SqlColumn column) {}

  private final Dialect dialect;

  /** For each column, by its table's name and its own, the columns that must share its values. */
  private final Map<List<String>, List<MarkedColumn>> groups = new HashMap<>();

  private final Map<List<String>, Long> numbers = new HashMap<>();
  private final Map<Long, Optional<String>> texts = new HashMap<>();

  MarkerRows(List<SqlTable> tables, Dialect dialect) {
    this.dialect = dialect;
    Map<String, SqlTable> byName = new HashMap<>();
    for (SqlTable table : tables) {
      byName.put(SqlToken.fold(table.name()), table);
      table
          .columns()
          .forEach(
              column ->
                  groups.put(
                      key(table.name(), column.name()),
                      new ArrayList<>(List.of(new MarkedColumn(table, column)))));
    }
    for (SqlTable table : tables) {
      for (SqlForeignKey key : table.foreignKeys()) {
        SqlTable parent = byName.get(SqlToken.fold(key.parent()));
        List<String> targets =
            parent != null && key.parentColumns().isEmpty()
                ? parent.primaryKey()
                : key.parentColumns();
        for (int i = 0; i < Math.min(targets.size(), key.columns().size()); i++) {
          join(key(table.name(), key.columns().get(i)), key(key.parent(), targets.get(i)));
        }
      }
    }
  }

  private static List<String> key(String table, String column) {
    return List.of(SqlToken.fold(table), SqlToken.fold(column));
  }

  private void join(List<String> child, List<String> parent) {
    List<MarkedColumn> from = groups.get(child);
    List<MarkedColumn> into = groups.get(parent);
    if (from != null && into != null && !from.equals(into)) {
      into.addAll(from);
      from.forEach(moved -> groups.put(key(moved.table.name(), moved.column.name()), into));
    }
  }

  /**
   * The statement that gives a table its rows.
   *
   * @param omitted the nullable columns to leave null
   */
  String insert(SqlTable table, int rows, Predicate<SqlColumn> omitted) {
    List<SqlColumn> columns =
        table.columns().stream().filter(column -> column.generatedSql() == null).toList();
    StringJoiner values = new StringJoiner(", ");
    for (int i = 0; i < rows; i++) {
      int row = i;
      values.add(
          columns.stream()
              .map(
                  column ->
                      !column.notNull() && omitted.test(column)
                          ? "NULL"
                          : value(table, column, row))
              .collect(Collectors.joining(", ", "(", ")")));
    }
    return "INSERT INTO "
        + table.reference()
        + columns.stream()
            .map(column -> SqlDatabase.quote(column.name()))
            .collect(Collectors.joining(", ", " (", ")"))
        + (dialect == Dialect.POSTGRESQL ? " OVERRIDING SYSTEM VALUE" : "")
        + " VALUES "
        + values;
  }

  /**
   * In a tree, the first row is the root and the second its child, so that a recursive query ends.
   */
  private String value(SqlTable table, SqlColumn column, int row) {
    boolean toOwnTable =
        !column.notNull()
            && table.foreignKeys().stream()
                .anyMatch(
                    key ->
                        SqlToken.sameName(key.parent(), table.name())
                            && key.columns().equals(List.of(column.name())));
    return toOwnTable && row == 0 ? "NULL" : literal(table, column, toOwnTable ? 0 : row);
  }

  private String literal(SqlTable table, SqlColumn column, int row) {
    List<MarkedColumn> group = Objects.requireNonNull(groups.get(key(table.name(), column.name())));
    MarkedColumn first = group.get(0);
    long number =
        row
            + numbers.computeIfAbsent(
                key(first.table.name(), first.column.name()),
                unseen -> MarkerValues.FIRST + (long) COUNT * numbers.size());
    if (dialect == Dialect.SQLITE) {
      // Digits suit a column of any affinity, and are valid JSON.
      return SqlToken.fold(column.declaredType()).endsWith("blob")
          ? "CAST(" + number + " AS BLOB)"
          : Long.toString(number);
    }
    // The shortest value fits every column of the group.
    return texts
        .computeIfAbsent(
            number,
            unseen ->
                group.stream()
                    .flatMap(
                        member ->
                            MarkerValues.of(member.table, member.column, number, row).stream())
                    .min(Comparator.comparingInt(String::length)))
        .map(text -> "E'" + text.replace("\\", "\\\\").replace("'", "''") + "'")
        .orElse(column.notNull() && column.defaultSql() == null ? "'" + number + "'" : "DEFAULT");
  }
}
