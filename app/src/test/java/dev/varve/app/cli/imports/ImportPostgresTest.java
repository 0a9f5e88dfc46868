package dev.varve.app.cli.imports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import dev.varve.catalog.TableInfo;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlEngine;
import dev.varve.records.Row;
import dev.varve.schema.Column;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import dev.varve.testservers.PostgresServer;
import java.io.IOException;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;

class ImportPostgresTest extends ImportFixture {
  private final String server = PostgresServer.sharedUrl();

  @Test
  void migrationsRunOnAScratchDatabase() throws IOException {
    write(
        "m/V9__start.sql",
        """
        CREATE DATABASE shop;
        \\c shop
        DO $a$ BEGIN EXECUTE $b$ CREATE TABLE t (id serial PRIMARY KEY, a varchar(9) DEFAULT 'x', n int DEFAULT -1) $b$; END $a$;
        ALTER TABLE t OWNER TO shopkeeper;
        CREATE INDEX CONCURRENTLY by_a ON t (a);
        COPY t (id, a) FROM stdin;
        1\tit's;
        \\.
        """);
    write("m/V10__rename.sql", "LOCK t; ALTER TABLE public.t RENAME a TO b;");
    succeeds("catalog", "import", home.resolve("m"), "--dev-url", server, "--with-rows");
    succeeds("catalog", "drift", home.resolve("m"), "--dev-url", server);
    assertThat(notes("t")).containsExactly("V9__start.sql", "V10__rename.sql");
    assertThat(rows("t")).containsExactly(Row.of("id", 1).with("b", "it's;").with("n", -1));
    TableSchema schema = tenant(t -> t.catalog().describe("t").schema());
    assertThat(schema.columns())
        .map(Column::toString)
        .containsExactly(
            "id int32 not null default AUTOINCREMENT",
            "b text(9) default \"x\"",
            "n int32 default -1");

    write("m/V11__bad.sql", "SELECT 1,\n  nothing;");
    assertThat(varve("catalog", "import", home.resolve("m"), "--dev-url", server).err())
        .contains("V11__bad.sql, line 2: column \"nothing\" does not exist");
  }

  @Test
  void aUrlIsASource() throws IOException {
    SqlEngine engine = SqlEngine.find(Dialect.POSTGRESQL).orElseThrow();
    try (SqlDatabase live = engine.scratch(server, ScratchLimits.DEFAULT)) {
      live.execute("CREATE TABLE t AS SELECT 1.50::numeric(4,2) AS d, ARRAY[1, 2] AS a");
      String url =
          server.replaceFirst(
              "/[^/?]*(\\?|$)(?!.*/)",
              "/" + live.query("SELECT current_database()").get(0).get(0) + "$1");
      succeeds("catalog", "import", url, "--with-rows");
      assertThat(rows("t"))
          .containsExactly(
              Row.of("_rowid", 1L).with("d", new BigDecimal("1.50")).with("a", "{1,2}"));
      live.execute("ALTER TABLE t ALTER d TYPE numeric(6,2)");
      assertThat(varve("catalog", "drift", url).out())
          .contains("from decimal(4,2) to decimal(6,2)");
    }
  }

  @Test
  void driftNoticesRowSecurityThatChangesNoFingerprint() throws IOException {
    write("m/1_t.sql", "CREATE TABLE t (tenant_id text PRIMARY KEY);");
    Object[] imports = {"catalog", "import", home.resolve("m"), "--dev-url", server};
    Object[] drift = {"catalog", "drift", home.resolve("m"), "--dev-url", server};
    succeeds(imports);
    Fingerprint plain = tenant(t -> t.catalog().describe("t").fingerprint());

    write(
        "m/2_on.sql",
        """
        ALTER TABLE t ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
        CREATE POLICY own ON t USING (tenant_id = current_user);
        CREATE POLICY "no one" ON t FOR DELETE USING (false);""");
    succeeds(imports);
    succeeds(drift);
    TableInfo table = tenant(t -> t.catalog().describe("t"));
    assertThat(table.fingerprint()).isEqualTo(plain);
    assertThat(table.generation()).isEqualTo(1);
    assertThat(table.policies())
        .contains("POLICY \"own\" FOR ALL TO public USING ((tenant_id = CURRENT_USER))");

    write(
        "m/3_off.sql",
        """
        ALTER TABLE t DISABLE ROW LEVEL SECURITY;
        DROP POLICY own ON t;
        ALTER POLICY "no one" ON t USING (true);""");
    InProcessCli.Result found = varve(drift);
    assertThat(found.status()).isEqualTo(1);
    assertThat(found.out())
        .contains(
            "row-level security disabled",
            "policy \"own\" dropped",
            "changed to FOR DELETE TO public USING (true)")
        .doesNotContain("forced");
    succeeds(imports);
    succeeds(drift);
    succeeds("store", "check");
  }

  @Test
  void aPasswordIsNeverShown() {
    String url = server.replaceFirst("//.*@", "//nobody:hunter2@");
    InProcessCli.Result run = varve("catalog", "import", url, "--debug");
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).contains("nobody").doesNotContain("hunter2");
  }
}
