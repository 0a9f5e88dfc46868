package dev.varve.adapters.postgres;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Creates and drops the two tables of one store, and the trigger that guards its log. */
final class PostgresStoreTables {
  private static final String CREATE =
      """
      CREATE TABLE %1$s_state (k bytea PRIMARY KEY, v bytea NOT NULL) WITH (fillfactor = 90);
      CREATE TABLE %1$s_log (k bytea PRIMARY KEY, v bytea NOT NULL);
      CREATE OR REPLACE FUNCTION %1$s_log_guard() RETURNS trigger LANGUAGE plpgsql AS $$
      BEGIN
        IF TG_OP = 'DELETE' AND current_setting('varve.expiring', true) = 'on' THEN
          RETURN NULL;
        END IF;
        RAISE EXCEPTION '%1$s_log is append-only';
      END $$;
      CREATE TRIGGER guard BEFORE UPDATE OR DELETE OR TRUNCATE ON %1$s_log
      FOR EACH STATEMENT EXECUTE FUNCTION %1$s_log_guard()
      """;
  private static final String DROP =
      "DROP TABLE %1$s_state, %1$s_log; DROP FUNCTION IF EXISTS %1$s_log_guard()";
  private static final String COLUMNS =
      """
      SELECT relname, string_agg(attname || ' ' || format_type(atttypid, NULL), ', ' ORDER BY attnum)
      FROM pg_class c JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 AND NOT attisdropped
      WHERE relname IN (?, ?) AND pg_table_is_visible(c.oid) GROUP BY relname
      """;

  private final String prefix;
  private final AdvisoryLocks locks;
  private final Connection connection;
  private final PostgresErrors errors;

  PostgresStoreTables(String prefix, Connection connection, PostgresErrors errors) {
    this.prefix = prefix;
    this.locks = new AdvisoryLocks(prefix);
    this.connection = connection;
    this.errors = errors;
  }

  /** An existing store needs no lock, and no right to create anything. */
  void create() throws SQLException {
    if (!exist()) {
      runUnderStoreLock(false, CREATE);
    }
  }

  void drop() throws SQLException {
    runUnderStoreLock(true, DROP);
  }

  /** IF NOT EXISTS is not safe against a concurrent creator, so servers take the store's lock. */
  private void runUnderStoreLock(boolean ifTheyExist, String script) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      try {
        lock();
      } catch (SQLException e) {
        if (!PostgresErrors.isLockTimeout(e)) {
          throw e;
        }
        statement.execute("ROLLBACK");
        new StalledWriterTerminator(locks).endSessions().run(connection, StatementPipeline.NO_ROWS);
        lock();
      }
      if (exist() == ifTheyExist) {
        statement.execute(script.formatted(prefix));
      }
      statement.execute("COMMIT");
    }
  }

  private void lock() throws SQLException {
    StatementPipeline opening = StatementPipeline.of("BEGIN ISOLATION LEVEL READ COMMITTED");
    opening.add(PostgresParameters.FOR_TRANSACTION);
    opening.add("SELECT " + PostgresParameters.DURABLE_COMMIT);
    opening.add("SELECT pg_advisory_xact_lock_shared(?)", locks.marker());
    opening.add("SELECT pg_advisory_xact_lock(?)", locks.store());
    opening.run(connection, StatementPipeline.NO_ROWS);
  }

  private boolean exist() throws SQLException {
    Set<String> missing = new TreeSet<>(List.of(prefix + "_state", prefix + "_log"));
    try (PreparedStatement query = connection.prepareStatement(COLUMNS)) {
      query.setString(1, prefix + "_state");
      query.setString(2, prefix + "_log");
      try (ResultSet rows = query.executeQuery()) {
        while (rows.next()) {
          String table = rows.getString(1);
          if (!rows.getString(2).equals("k bytea, v bytea")) {
            throw errors.corrupt(
                "its table " + table + " is not Varve's. Choose another ?prefix=", null);
          }
          missing.remove(table);
        }
      }
    }
    if (missing.size() == 1) {
      throw errors.corrupt(
          "its table " + missing.iterator().next() + " is gone. Restore it from a backup", null);
    }
    return missing.isEmpty();
  }
}
