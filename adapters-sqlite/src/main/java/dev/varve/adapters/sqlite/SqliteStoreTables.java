package dev.varve.adapters.sqlite;

import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.WriteBuffer;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Creates, drops and writes a store's two SQLite tables, state and log. Triggers keep the log table
 * append-only.
 */
final class SqliteStoreTables {
  private static final String COLUMNS =
      " (k BLOB NOT NULL PRIMARY KEY, v BLOB NOT NULL) WITHOUT ROWID";

  private final String state;
  private final String log;

  SqliteStoreTables(String prefix) {
    state = prefix + "_state";
    log = prefix + "_log";
  }

  String of(Space space) {
    return space == Space.STATE ? state : log;
  }

  /**
   * Whether both tables are there.
   *
   * @throws StoreException.Corrupt if only one is, or if a name belongs to someone else's table
   */
  boolean exist(SqliteSession session) throws SQLException {
    Map<String, String> found = session.definitions(state, log);
    if (found.isEmpty()) {
      return false;
    }
    found.forEach(
        (name, sql) -> {
          if (!sql.endsWith(COLUMNS)) {
            throw corrupt(
                session, "its table " + name + " is not Varve's. Choose another ?prefix=");
          }
        });
    for (String name : List.of(state, log)) {
      if (!found.containsKey(name)) {
        throw corrupt(session, "its table " + name + " is gone. Restore it from a backup");
      }
    }
    return true;
  }

  void create(SqliteSession session) throws SQLException {
    session.execute("CREATE TABLE " + state + COLUMNS);
    session.execute("CREATE TABLE " + log + COLUMNS);
    session.execute(guard("UPDATE", "1"));
    session.execute(guard("DELETE", "NOT EXISTS (SELECT 1 FROM " + state + " WHERE k = x'')"));
    // INSERT OR REPLACE removes the old row without firing a DELETE trigger.
    session.execute(guard("INSERT", "EXISTS (SELECT 1 FROM " + log + " WHERE k = NEW.k)"));
  }

  private String guard(String verb, String condition) {
    return """
        CREATE TRIGGER %1$s_guard_%2$s BEFORE %2$s ON %1$s WHEN %3$s
        BEGIN SELECT RAISE(ABORT, '%1$s is append-only'); END\
        """
        .formatted(log, verb.toLowerCase(Locale.ROOT), condition);
  }

  void drop(SqliteSession session) throws SQLException {
    session.execute("DROP TABLE " + state);
    session.execute("DROP TABLE " + log);
  }

  /** Writes out a buffer, inside the session's transaction. */
  void apply(SqliteSession session, WriteBuffer changes) throws SQLException {
    for (Range range : changes.removedRanges()) {
      if (range.space() == Space.LOG) {
        // The DELETE trigger allows deletes while a state row has the empty key, which no stored
        // key is. That row is never committed.
        session.execute("INSERT INTO " + state + " VALUES (x'', x'')");
        remove(session, range);
        session.execute("DELETE FROM " + state + " WHERE k = x''");
      } else {
        remove(session, range);
      }
    }
    session.executeEach(
        "DELETE FROM " + state + " WHERE k = ?",
        changes.deletes(),
        key -> new byte[][] {key.stored()});
    session.executeEach(
        "INSERT INTO " + state + " VALUES (?, ?) ON CONFLICT (k) DO UPDATE SET v = excluded.v",
        changes.puts(),
        SqliteStoreTables::row);
    session.executeEach(
        "INSERT INTO " + log + " VALUES (?, ?)", changes.appends(), SqliteStoreTables::row);
  }

  private void remove(SqliteSession session, Range range) throws SQLException {
    session.execute(
        "DELETE FROM " + of(range.space()) + " WHERE k >= ? AND k < ?",
        range.storedFrom(),
        range.storedTo());
  }

  private static byte[][] row(Entry entry) {
    return new byte[][] {entry.key().stored(), entry.value()};
  }

  private static StoreException corrupt(SqliteSession session, String why) {
    return new StoreException.Corrupt(SqliteErrors.message(session.file(), why), null);
  }
}
