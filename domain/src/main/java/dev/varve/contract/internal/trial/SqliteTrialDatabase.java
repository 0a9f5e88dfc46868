package dev.varve.contract.internal.trial;

import dev.varve.migrations.internal.SqlScript;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A second SQLite database that has only the tables which a file uses. Foreign keys are on. The
 * rows are made up, so CHECK constraints are off.
 */
final class SqliteTrialDatabase implements TrialDatabase {
  private static final String TABLES =
      "SELECT schema, name FROM pragma_table_list WHERE type = 'table' AND name NOT LIKE 'sqlite\\_%' ESCAPE '\\' ORDER BY schema DESC";
  private static final String BLOCKING_CHILDREN =
      """
      SELECT s.name FROM sqlite_schema AS s, pragma_foreign_key_list(s.name) AS k
      WHERE s.type = 'table' AND k."table" = ?1 COLLATE NOCASE AND s.name <> ?1 COLLATE NOCASE
        AND k.on_delete IN ('NO ACTION', 'RESTRICT')""";

  private final SqlDatabase database;
  private final boolean d1;
  private final boolean inTransaction;

  SqliteTrialDatabase(SqlDatabase empty, boolean d1, boolean inTransaction) {
    database = empty;
    this.d1 = d1;
    this.inTransaction = inTransaction;
  }

  @Override
  public Map<String, String> mark(TrialPlan plan, List<SqlTable> tables) {
    MarkerRows markers = new MarkerRows(tables, Dialect.SQLITE);
    Map<String, String> refused = new HashMap<>();
    database.execute("PRAGMA foreign_keys = OFF");
    database.execute("PRAGMA ignore_check_constraints = ON");
    for (SqlTable table : tables) {
      run(table.definition());
      table.indexes().stream()
          .filter(index -> index.unique() && !index.definition().isEmpty())
          .forEach(index -> run(index.definition()));
      if (!table.virtual()
          && run(markers.insert(table, MarkerRows.COUNT, column -> false)).isPresent()) {
        run(markers.insert(table, 1, column -> false))
            .ifPresent(why -> refused.put(table.name(), why));
      }
    }
    plan.views().stream()
        .flatMap(view -> SqlScript.of(view, Dialect.SQLITE).statements().stream())
        .forEach(statement -> run(statement.sql()));
    tables.forEach(table -> table.triggers().forEach(trigger -> run(trigger.definition())));
    database.execute("PRAGMA foreign_keys = ON");
    if (inTransaction) {
      database.execute("BEGIN");
    }
    return refused;
  }

  @Override
  public Optional<String> attempt(SqlStatement statement) {
    if (statement.first().is("VACUUM") || (d1 && statement.controlsTransaction())) {
      return Optional.empty();
    }
    Optional<String> failure = run(statement.sql());
    SqlTokens head = statement.head();
    if (failure.isPresent() && head.startsWith("DROP", "TABLE")) {
      // Where those children are empty, the drop goes through, and reaches the others.
      database
          .query(BLOCKING_CHILDREN, head.get(head.size() - 1).value())
          .forEach(child -> run("DELETE FROM " + SqlDatabase.quote(String.valueOf(child.get(0)))));
      run(statement.sql());
    }
    return failure;
  }

  private Optional<String> run(String sql) {
    try {
      database.execute(sql);
      return Optional.empty();
    } catch (SqlDatabaseException failure) {
      if (failure.kind() != SqlDatabaseException.Kind.REJECTED) {
        throw failure;
      }
      return Optional.of(failure.getMessage());
    }
  }

  @Override
  public Map<String, TableRows> read() {
    Map<String, TableRows> tables = new HashMap<>();
    for (List<@Nullable Object> table : database.query(TABLES)) {
      String schema = String.valueOf(table.get(0));
      String name = String.valueOf(table.get(1));
      tables.put(SqlToken.fold(name), rows(schema, name));
    }
    return tables;
  }

  private TableRows rows(String schema, String table) {
    List<String> columns =
        database.query("SELECT name FROM pragma_table_info(?, ?)", table, schema).stream()
            .map(column -> String.valueOf(column.get(0)))
            .toList();
    String select =
        columns.stream()
            .map(column -> "CAST(" + SqlDatabase.quote(column) + " AS TEXT)")
            .collect(Collectors.joining(", "));
    TableRows rows = TableRows.empty(table, schema.equals("temp"));
    for (List<@Nullable Object> values :
        database.query(
            "SELECT "
                + select
                + " FROM "
                + schema
                + "."
                + SqlDatabase.quote(table)
                + " LIMIT 1000")) {
      rows.rows().add(new HashMap<>());
      IntStream.range(0, columns.size())
          .filter(i -> values.get(i) != null)
          .forEach(i -> rows.put(columns.get(i), String.valueOf(values.get(i))));
    }
    return rows;
  }

  @Override
  public List<SqlTable> definitions() {
    return database.tables();
  }

  @Override
  public void close() {
    database.close();
  }
}
