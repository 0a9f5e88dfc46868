package dev.varve.exports.internal;

import dev.varve.encoding.spi.ValueText;
import dev.varve.migrations.internal.SqlNormalizer;
import dev.varve.schema.Column;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A part of {@code CREATE TABLE} that an export can do without: a default, a collation, a check or
 * a foreign key. Most come from SQL that a schema only records, which may be for another engine, or
 * not SQL at all.
 *
 * @param column the catalog's column that it follows; null for a constraint of the table
 * @param label how a warning names it
 * @param sql null if it cannot be written
 * @param testsRows whether it can refuse a row that Varve holds
 */
record TableClause(@Nullable String column, String label, @Nullable String sql, boolean testsRows) {
  static final String AUTOINCREMENT = "PRIMARY KEY AUTOINCREMENT";

  private static final Pattern COLLATION = Pattern.compile("(?s)(.+) COLLATE (\\w+)");

  static List<TableClause> allOf(TableLayout table) {
    List<TableClause> clauses = new ArrayList<>();
    for (TableLayout.FileColumn column : table.columns.values()) {
      table
          .agreed(
              schema ->
                  schema.column(column.source).map(c -> filling(table, column, c)).orElse(null))
          .ifPresent(clauses::add);
    }
    table.common(TableSchema::checks).forEach(check -> clauses.add(check(table, check)));
    table
        .common(TableSchema::foreignKeys)
        .forEach(
            key ->
                clauses.add(new TableClause(null, key, RecordedSql.foreignKey(key, table), false)));
    return clauses;
  }

  /** What gives the column a value when a row has none. */
  private static @Nullable TableClause filling(
      TableLayout table, TableLayout.FileColumn target, Column column) {
    String label = "the default of column " + column.name();
    Object value = column.defaultValue();
    String expression = column.defaultSql();
    String sql;
    if (column.generatedSql() != null) {
      // SQLite would compute other values than those that Varve holds.
      label = "the expression of column " + column.name();
      sql = null;
    } else if (value != null) {
      Object cell = SqliteCells.of(value, column.type(), target.type);
      sql = ValueText.of(cell).contains("\0") ? null : "DEFAULT " + SqliteCells.literal(cell);
    } else if (expression == null) {
      return null;
    } else if (expression.equals("AUTOINCREMENT")) {
      if (table.tenantColumn != null) {
        return null;
      }
      sql = table.key().equals(List.of(column.name())) ? AUTOINCREMENT : null;
    } else {
      String checked = RecordedSql.expression(expression, table);
      sql = checked == null ? null : "DEFAULT (" + checked + ")";
    }
    return new TableClause(column.name(), label, sql, false);
  }

  /** An import records a column's collation among the checks. */
  private static TableClause check(TableLayout table, String check) {
    Matcher collated = COLLATION.matcher(check);
    Optional<String> column =
        table.columns.keySet().stream()
            .filter(
                name -> collated.matches() && SqlNormalizer.name(name).equals(collated.group(1)))
            .findFirst();
    if (column.isPresent()) {
      return new TableClause(column.get(), check, "COLLATE " + collated.group(2), true);
    }
    String sql = RecordedSql.expression(check, table);
    return new TableClause(
        null, "CHECK (" + check + ")", sql == null ? null : "CHECK (" + sql + ")", true);
  }
}
