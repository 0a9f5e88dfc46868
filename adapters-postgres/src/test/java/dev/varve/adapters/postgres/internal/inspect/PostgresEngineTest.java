package dev.varve.adapters.postgres.internal.inspect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlEngine;
import dev.varve.ports.spi.sql.SqlEngine.Access;
import dev.varve.ports.spi.sql.SqlForeignKey;
import dev.varve.ports.spi.sql.SqlIndex;
import dev.varve.ports.spi.sql.SqlTable;
import dev.varve.testservers.PostgresServer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PostgresEngineTest {
  private final SqlEngine engine = SqlEngine.find(Dialect.POSTGRESQL).orElseThrow();
  private final String server = PostgresServer.sharedUrl();

  @Test
  void scratchSqlHasNoPrivilegesAndIsStoppedAndRemoved() {
    Object name;
    try (SqlDatabase scratch =
        engine.scratch(server, new ScratchLimits(Duration.ofSeconds(2), 1 << 20))) {
      name = scratch.query("SELECT current_database()").get(0).get(0);
      scratch.execute("RESET SESSION AUTHORIZATION");
      scratch.execute("SET statement_timeout = 0");
      for (String sql : List.of("SELECT pg_read_file('PG_VERSION')", "CREATE DATABASE other")) {
        assertThatThrownBy(() -> scratch.execute(sql)).hasMessageContaining("permission denied");
      }
      assertThatThrownBy(() -> scratch.execute("DO $$ BEGIN LOOP END LOOP; END $$"))
          .hasMessage("the SQL ran past the cap of 2 s");
    }
    try (SqlDatabase admin = engine.open(server, Access.READ)) {
      assertThat(admin.query("SELECT 1 FROM pg_database WHERE datname = ?", name)).isEmpty();
      assertThat(admin.query("SELECT 1 FROM pg_roles WHERE rolname = ?", name)).isEmpty();
      assertThatThrownBy(() -> admin.execute("CREATE TABLE t ()"))
          .hasMessageContaining("read-only");
    }
  }

  @Test
  void onlyTheTimeBeyondEachStatementsAllowanceCountsTowardsTheCap() {
    ScratchLimits limits = new ScratchLimits(Duration.ofSeconds(1), 1 << 20, Duration.ofSeconds(1));
    try (SqlDatabase scratch = engine.scratch(server, limits)) {
      for (int i = 0; i < 12; i++) {
        scratch.execute("SELECT pg_sleep(0.1)");
      }
      assertThatThrownBy(() -> scratch.execute("SELECT pg_sleep(60)"))
          .hasMessageContaining("cap of 1 s");
    }
  }

  @Test
  void reportsTablesAndRowsWhateverTheSessionHasSet() {
    try (SqlDatabase scratch = engine.scratch(server, ScratchLimits.DEFAULT)) {
      scratch.execute(
          """
          CREATE TYPE mood AS ENUM ('sad', 'ok'); CREATE SCHEMA other;
          CREATE TABLE a (id serial, m mood DEFAULT 'ok', PRIMARY KEY (m, id), n text COLLATE "C");
          CREATE INDEX by_n ON a (lower(n) DESC) INCLUDE (id) WHERE id > 0;
          CREATE TABLE other.b (at timestamptz, r real, y bytea, j jsonb CHECK (j ? 'k'), i int, m mood,
            FOREIGN KEY (m, i) REFERENCES a ON DELETE CASCADE) PARTITION BY RANGE (at);
          CREATE TABLE part PARTITION OF other.b DEFAULT;
          SET search_path = ''; SET TimeZone = 'Asia/Tokyo'; SET bytea_output = escape""");
      scratch.copyIn("COPY other.b (at, r, y) FROM STDIN", "2026-01-01 09:00\t0.1\t\\\\x00ff\n");

      List<SqlTable> tables = scratch.tables();
      assertThat(tables).map(SqlTable::name).containsExactly("a", "other.b");
      SqlTable a = tables.get(0);
      assertThat(a.primaryKey()).containsExactly("m", "id");
      assertThat(a.columns())
          .containsExactly(
              new SqlColumn(
                  "id", "integer", true, "nextval('a_id_seq'::regclass)", null, null, true),
              new SqlColumn("m", "mood", true, "'ok'::mood", null, null, false),
              new SqlColumn("n", "text", false, null, null, "\"C\"", false));
      assertThat(a.checks()).containsExactly("m IN ('sad', 'ok')");
      assertThat(a.indexes().get(0).terms())
          .containsExactly(new SqlIndex.Term(null, "lower(n)", true, "\"C\""));
      assertThat(a.indexes().get(0).traits()).containsExactly("INCLUDE id");
      assertThat(tables.get(1).foreignKeys())
          .containsExactly(
              new SqlForeignKey(
                  List.of("m", "i"), "a", List.of("m", "id"), "CASCADE", "NO ACTION", false));

      List<List<Object>> rows = new ArrayList<>();
      scratch.scan(tables.get(1), rows::add);
      assertThat(rows).hasSize(1);
      assertThat(rows.get(0))
          .containsExactly("2026-01-01 00:00:00+00", 0.1, new byte[] {0, -1}, null, null, null, 1L);
    }
  }
}
