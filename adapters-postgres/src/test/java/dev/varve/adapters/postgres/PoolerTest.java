package dev.varve.adapters.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.adapters.postgres.internal.PostgresUrl;
import dev.varve.adapters.postgres.internal.inspect.PostgresEngine;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlEngine;
import dev.varve.ports.spi.sql.SqlEngine.Access;
import dev.varve.ports.spi.sql.SqlTable;
import dev.varve.ports.store.Lookup;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreUrl;
import dev.varve.testservers.FaultInjectingProxy;
import dev.varve.testservers.PgBouncer;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Through PgBouncer. With one server session, every client gets what the last one left. */
class PoolerTest extends PostgresTestBase {
  private static final String ONE_SESSION = "default_pool_size = 1";
  private static final String SESSION_STATE =
      """
      SELECT name || '=' || setting FROM pg_settings WHERE source <> 'default'
      UNION ALL SELECT statement FROM pg_prepared_statements
      UNION ALL SELECT 'a lock' FROM pg_locks WHERE pid = pg_backend_pid() AND locktype = 'advisory'
      UNION ALL SELECT 'process ' || pg_backend_pid()""";

  private final SqlEngine engine = new PostgresEngine();

  private static List<String> sessionState(PgBouncer pooler) throws SQLException {
    try (Connection other = PostgresUrl.parse(pooler.url() + "?prepareThreshold=0").connect();
        Statement statement = other.createStatement();
        ResultSet rows = statement.executeQuery(SESSION_STATE)) {
      List<String> state = new ArrayList<>();
      while (rows.next()) {
        state.add(rows.getString(1));
      }
      return state;
    }
  }

  @Test
  void aStoreLeavesNothingInTheSession() throws SQLException {
    try (PgBouncer pooler = PgBouncer.inFrontOf(SERVER, ONE_SESSION)) {
      List<String> before = sessionState(pooler);
      try (Store store = open(pooler.url())) {
        for (byte i = 0; i < 8; i++) {
          byte[] value = {i};
          put(store, ROW, value);
          write(store, tx -> tx.expire(Range.all(ACME, Space.LOG)));
          assertThat(store.getAll(List.of(ROW))).containsExactly(value);
          assertThat(store.<byte[]>readDurable(s -> s.get(ROW))).isEqualTo(value);
          store.lookUp(new Lookup(ROW, Range.all(ACME, Space.STATE), false, 5, ROW));
        }
      }
      new PostgresStoreProvider().destroy(StoreUrl.parse(pooler.url()).withPrefix(prefix));
      assertThat(sessionState(pooler)).containsExactlyInAnyOrderElementsOf(before);
    }
  }

  @Test
  void settingsReachEvenAPointReadWithNoExtraRoundTrip() throws Exception {
    try (PgBouncer pooler = PgBouncer.inFrontOf(SERVER, ONE_SESSION);
        FaultInjectingProxy proxy = new FaultInjectingProxy(pooler.port());
        Store store = open("postgresql://postgres@127.0.0.1:" + proxy.port() + "/postgres")) {
      assertThat(
              roundTrips(
                  proxy,
                  () -> write(store, tx -> tx.put(ROW, new byte[tx.getAll(List.of(ROW)).size()]))))
          .isEqualTo(2);
      fromOutside(
          """
          ALTER TABLE PREFIX_state RENAME TO PREFIX_rows;
          CREATE VIEW PREFIX_state AS
          SELECT k, convert_to(current_setting('statement_timeout'), 'UTF8') AS v FROM PREFIX_rows""");
      assertThat(store.getAll(List.of(ROW))).containsExactly(new byte[] {'2', '0', 's'});
      assertThat(roundTrips(proxy, () -> store.getAll(List.of(ROW)))).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"READ", "SNAPSHOT"})
  void anInspectionCannotWriteAndLeavesNothingInTheSession(Access access) throws SQLException {
    fromOutside("CREATE TABLE PREFIX AS SELECT 1 AS n");
    try (PgBouncer pooler = PgBouncer.inFrontOf(SERVER, ONE_SESSION)) {
      List<String> before = sessionState(pooler);
      try (SqlDatabase database = engine.open(pooler.url(), access)) {
        for (int i = 0; i < 8; i++) {
          assertThat(database.tables(Set.of(prefix))).map(SqlTable::name).containsExactly(prefix);
        }
        assertThatThrownBy(() -> database.execute("DELETE FROM " + prefix))
            .hasMessageContaining("read-only");
        if (database.inTransaction()) {
          // PgBouncer would close the session, which would hide what was left in it.
          database.execute("ROLLBACK");
        }
      }
      assertThat(sessionState(pooler)).containsExactlyInAnyOrderElementsOf(before);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {ONE_SESSION, "", "server_round_robin = 1\nmin_pool_size = 5"})
  void migrationsAreRefusedInTransactionMode(String settings) {
    try (PgBouncer pooler = PgBouncer.inFrontOf(SERVER, settings)) {
      assertThatThrownBy(() -> engine.open(pooler.url(), Access.WRITE))
          .hasMessageContaining("transaction mode");
      assertThatThrownBy(() -> engine.scratch(pooler.url(), ScratchLimits.DEFAULT))
          .hasMessageContaining("transaction mode");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {ONE_SESSION, ""})
  void migrationsKeepTheirSessionInSessionMode(String settings) {
    try (PgBouncer pooler = PgBouncer.inFrontOf(SERVER, "pool_mode = session", settings);
        SqlDatabase database = engine.open(pooler.url(), Access.WRITE)) {
      database.execute("CREATE TEMP TABLE kept AS SELECT 1");
      assertThat(database.query("TABLE kept")).containsExactly(List.of(1L));
    }
  }
}
