package dev.varve.adapters.sqlite.internal.inspect;

import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlTable;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConnection;

/**
 * An in-memory SQLite database for untrusted SQL. {@link SqliteSandbox} restricts its statements,
 * and {@link ScratchLimitWatchdog} enforces its time and memory limits.
 */
final class SqliteScratchDatabase implements SqlDatabase {
  private final SqliteDatabase database;
  private final ScratchLimitWatchdog watchdog;
  private boolean schemaEditedByHand;

  SqliteScratchDatabase(SQLiteConnection connection, ScratchLimits limits) {
    database = new SqliteDatabase(connection);
    try {
      SqliteSandbox.confine(connection, database, limits);
    } catch (SQLException e) {
      database.close();
      throw SqliteDatabase.failure(e);
    }
    watchdog = new ScratchLimitWatchdog(connection, limits);
  }

  @Override
  public Dialect dialect() {
    return Dialect.SQLITE;
  }

  @Override
  public List<SqlTable> tables() {
    return watchdog.runRead(
        () -> {
          // A dump writes a virtual table straight into sqlite_schema, unseen until a reload.
          if (schemaEditedByHand) {
            database.execute("PRAGMA writable_schema = RESET");
            schemaEditedByHand = false;
          }
          return database.tables();
        });
  }

  @Override
  public List<SqlTable> tables(Set<String> names) {
    return watchdog.runRead(() -> database.tables(names));
  }

  @Override
  public void execute(String statement, @Nullable Object... parameters) {
    if (SqliteSandbox.shouldRun(statement)) {
      schemaEditedByHand |= SqliteSandbox.pragma(statement).contains("writable_schema");
      watchdog.runStatement(
          () -> {
            SqliteSandbox.checkCalls(statement, database);
            database.execute(statement, parameters);
          });
    }
  }

  @Override
  public void copyIn(String statement, String data) {
    database.copyIn(statement, data);
  }

  @Override
  public void forEachRow(
      String query, List<@Nullable Object> parameters, Consumer<List<@Nullable Object>> action) {
    if (SqliteSandbox.shouldRun(query)) {
      watchdog.streamRows(
          rows -> {
            SqliteSandbox.checkCalls(query, database);
            database.forEachRow(query, parameters, rows);
          },
          action);
    }
  }

  @Override
  public void scan(SqlTable table, Consumer<List<@Nullable Object>> action) {
    watchdog.streamRows(rows -> database.scan(table, rows), action);
  }

  @Override
  public boolean enforcesForeignKeys() {
    return watchdog.runRead(database::enforcesForeignKeys);
  }

  @Override
  public boolean inTransaction() {
    return watchdog.runRead(database::inTransaction);
  }

  @Override
  public void close() {
    watchdog.finish(database::close);
  }
}
