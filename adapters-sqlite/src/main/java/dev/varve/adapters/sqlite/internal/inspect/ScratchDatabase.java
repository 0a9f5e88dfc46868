package dev.varve.adapters.sqlite.internal.inspect;

import dev.varve.ports.internal.sql.Caps;
import dev.varve.ports.internal.sql.Dialect;
import dev.varve.ports.internal.sql.SqlDatabase;
import dev.varve.ports.internal.sql.SqlTable;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConnection;

/** An in-memory SQLite database for untrusted SQL. {@link Sandbox} restricts its statements, and {@link Watchdog} enforces its time and memory limits. */
final class ScratchDatabase implements SqlDatabase {
  private final SqliteDatabase database;
  private final Watchdog watchdog;
  private boolean schemaEditedByHand;

  ScratchDatabase(SQLiteConnection connection, Caps caps) {
    database = new SqliteDatabase(connection);
    try {
      Sandbox.confine(connection, database, caps);
    } catch (SQLException e) {
      database.close();
      throw SqliteDatabase.failure(e);
    }
    watchdog = new Watchdog(connection, caps);
  }

  @Override
  public Dialect dialect() {
    return Dialect.SQLITE;
  }

  @Override
  public List<SqlTable> tables() {
    return watchdog.reading(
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
    return watchdog.reading(() -> database.tables(names));
  }

  @Override
  public void execute(String statement, @Nullable Object... parameters) {
    if (Sandbox.admits(statement)) {
      schemaEditedByHand |= Sandbox.pragma(statement).contains("writable_schema");
      watchdog.running(
          () -> {
            Sandbox.checkCalls(statement, database);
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
    if (Sandbox.admits(query)) {
      watchdog.streaming(
          rows -> {
            Sandbox.checkCalls(query, database);
            database.forEachRow(query, parameters, rows);
          },
          action);
    }
  }

  @Override
  public void scan(SqlTable table, Consumer<List<@Nullable Object>> action) {
    watchdog.streaming(rows -> database.scan(table, rows), action);
  }

  @Override
  public boolean enforcesForeignKeys() {
    return watchdog.reading(database::enforcesForeignKeys);
  }

  @Override
  public boolean inTransaction() {
    return watchdog.reading(database::inTransaction);
  }

  @Override
  public void close() {
    watchdog.finish(database::close);
  }
}
