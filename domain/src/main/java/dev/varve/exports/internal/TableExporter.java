package dev.varve.exports.internal;

import dev.varve.error.spi.Errors;
import dev.varve.exports.spi.ExportListener;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Writes one table with its rows and indexes. If a column's type would change a value, or a check
 * that Varve does not enforce refuses a row, it rolls back and writes the table without that.
 */
public final class TableExporter {
  private final SqlDatabase database;
  private final TableLayout table;
  private final List<ExportSource> sources;
  private final ExportListener listener;
  private final Set<TableLayout.FileColumn> loosened = new LinkedHashSet<>();
  private boolean testsRows = true;

  public TableExporter(
      SqlDatabase database,
      TableLayout table,
      List<ExportSource> sources,
      ExportListener listener) {
    this.database = database;
    this.table = table;
    this.sources = sources;
    this.listener = listener;
  }

  public void export(SqliteNames names) {
    try {
      boolean written = false;
      while (!written) {
        database.execute("BEGIN");
        written = attempt(names);
        database.execute(written ? "COMMIT" : "ROLLBACK");
      }
    } catch (SqlDatabaseException failure) {
      throw Errors.cannot(
              Errors.codeOf(failure),
              "export table " + table.source(),
              failure.getMessage(),
              "Check that the disk has room, and that no backfill of the table is running")
          .with("table", table.source());
    }
  }

  private boolean attempt(SqliteNames names) {
    List<String> warnings = new ArrayList<>();
    TableCreator creator = new TableCreator(database, table, warnings::add);
    List<TableClause> clauses =
        TableClause.allOf(table).stream().filter(each -> testsRows || !each.testsRows()).toList();
    creator.createTable(clauses);
    RowCopier copier = new RowCopier(database, table, listener::advanced);
    try {
      copier.copy(sources);
    } catch (SqlDatabaseException refusal) {
      if (!TableCreator.isAboutTheSql(refusal)
          || clauses.stream().noneMatch(TableClause::testsRows)) {
        throw refusal;
      }
      testsRows = false;
      warn(
          "its checks and collations are left out, since a row breaks one ("
              + refusal.getMessage()
              + ")");
      return false;
    }
    if (!copier.wouldChange.isEmpty()) {
      copier.wouldChange.forEach(column -> column.type = column.type.looser());
      loosened.addAll(copier.wouldChange);
      return false;
    }
    creator.createIndexes(names);
    warnOfLayout();
    copier.withNaN.forEach(
        column -> warn("column " + column + " has NaN as text, since SQLite has no such number"));
    warnings.forEach(this::warn);
    listener.exported(table.name, copier.rows);
    return true;
  }

  private void warnOfLayout() {
    if (!table.name.equals(table.source())) {
      warn("it is named " + table.name + ", since its own name is taken");
    }
    if (table.schemas.size() > 1) {
      warn(
          "its tenants have "
              + table.schemas.size()
              + " schemas, so a column is null for those that lack it"
              + (table.agreed(TableSchema::primaryKey).isEmpty()
                  ? ", and there is no primary key"
                  : ""));
    }
    for (TableLayout.FileColumn column : table.columns.values()) {
      if (!column.name.equals(column.source)) {
        warn(
            "column "
                + column.source
                + " is named "
                + column.name
                + ", since SQLite ignores letter case");
      }
      if (loosened.contains(column)) {
        String type = column.type.equals(SqliteType.TEXT) ? "is TEXT" : "has no type";
        warn(
            "column "
                + column.source
                + " "
                + type
                + ", since SQLite would round or convert one of its values");
      }
    }
  }

  private void warn(String warning) {
    listener.warn("In table " + table.source() + ", " + warning + ".");
  }
}
