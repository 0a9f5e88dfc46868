package dev.varve.migrations.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlEngine;
import dev.varve.testservers.PostgresServer;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Policies, grants, comments and role statements run on a scratch database, with no privileges. */
class UnprivilegedRunnerTest {
  private final SqlEngine engine = SqlEngine.find(Dialect.POSTGRESQL).orElseThrow();
  private final SqlDatabase database =
      engine.scratch(PostgresServer.sharedUrl(), ScratchLimits.DEFAULT);
  private final MigrationReplayer replayer = new MigrationReplayer(database);

  @AfterEach
  void noRoleIsLeftBehind() {
    database.close();
    try (SqlDatabase server = engine.open(PostgresServer.sharedUrl(), SqlEngine.Access.READ)) {
      assertThat(server.query("SELECT rolname FROM pg_roles WHERE rolname ~* '^shop'")).isEmpty();
    }
  }

  private void run(String sql) {
    replayer.run(new MigrationFile("1.sql", sql));
  }

  private List<Object> column(String query) {
    return database.query(query).stream().map(row -> row.get(0)).toList();
  }

  @Test
  void aBrokenStatementFailsAsItWouldForASuperuser() {
    run("CREATE TABLE t (id int); CREATE ROLE shop_app");
    for (String sql :
        List.of(
            "CREATE POLICY p ON nope USING (true)",
            "CREATE POLICY p ON t TO shop_other USING (nope = 1)",
            "DROP POLICY nope ON t",
            "GRANT SELECT ON nope TO shop_app",
            "REVOKE SELECT (nope) ON t FROM shop_app",
            "COMMENT ON COLUMN t.nope IS 'x'",
            "ALTER TABLE nope OWNER TO shop_app",
            "ALTER DEFAULT PRIVILEGES IN SCHEMA nope GRANT SELECT ON TABLES TO shop_app",
            "CREATE ROLE shop_new nope",
            "DO $$ BEGIN CREATE ROLE shop_new; GRANT SELECT ON nope TO shop_new; END $$")) {
      assertThatThrownBy(() -> run(sql), sql).hasMessageContaining("nope");
    }
    assertThatThrownBy(() -> run("CREATE ROLE shop_app")).hasMessageContaining("already exists");
    assertThatThrownBy(() -> run("CREATE ROLE shop_other")).hasMessageContaining("earlier");
    run("DROP ROLE shop_app; CREATE ROLE shop_app");
  }

  @Test
  void rolesAreCreatedWithoutTheirPowersAndThePoliciesThatNameThemApply() {
    run(
        """
        BEGIN;
        CREATE ROLE "Shop App" LOGIN SUPERUSER PASSWORD 'x';
        ALTER ROLE "Shop App" SET search_path = s; GRANT pg_read_all_data TO "Shop App";
        CREATE SCHEMA s AUTHORIZATION "Shop App"; CREATE SCHEMA AUTHORIZATION shop_own;
        CREATE TABLE s.t (id int); ALTER TABLE s.t OWNER TO "Shop App";
        GRANT SELECT ON s.t TO shop_a, shop_b; GRANT CONNECT ON DATABASE production TO shop_a;
        ALTER TABLE s.t ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
        CREATE POLICY p ON s.t TO shop_a USING (id > 0);
        SET ROLE shop_a; INSERT INTO s.t VALUES (1); RESET ROLE;
        COMMIT""");

    assertThat(replayer.assumedRoles()).containsExactly("shop_a", "shop_b");
    assertThat(column("SELECT id FROM s.t")).containsExactly(1L);
    assertThat(column("SELECT to_regnamespace('shop_own')")).containsExactly("shop_own");
    assertThat(column("SELECT rolsuper OR rolcanlogin FROM pg_roles WHERE rolname = 'Shop App'"))
        .containsExactly(false);
    assertThatThrownBy(() -> run("INSERT INTO s.t VALUES (-1)"))
        .hasMessageContaining("row-level security");
  }

  @Test
  void theRestOfABlockRunsAroundItsRoleStatements() {
    run(
        """
        DO $x$ DECLARE r text; BEGIN
          CREATE TABLE a (id int);
          BEGIN CREATE ROLE shop_a; EXCEPTION WHEN duplicate_object THEN NULL; END;
          FOREACH r IN ARRAY ARRAY['shop_b', 'shop_c'] LOOP
            EXECUTE format('CREATE USER %I BYPASSRLS', r); EXECUTE format('GRANT ALL ON a TO %I', r);
          END LOOP;
          GRANT shop_a TO shop_b; ALTER TABLE a OWNER TO shop_c;
          INSERT INTO a VALUES (1);
        END $x$;
        DO LANGUAGE plpgsql 'BEGIN CREATE ROLE shop_d PASSWORD ''x''; INSERT INTO a VALUES (2); END'""");

    assertThat(column("SELECT id FROM a")).containsExactly(1L, 2L);
    assertThat(column("SELECT has_table_privilege('shop_c', 'a', 'SELECT')")).containsExactly(true);
  }

  @Test
  void theSqlGainsNoPrivilegeOfTheServers() {
    Object owner = column("SELECT rolname FROM pg_roles WHERE rolsuper").get(0);
    run("GRANT pg_read_server_files TO CURRENT_USER; SET ROLE " + owner);

    assertThat(column("SELECT count(*) FROM pg_roles WHERE pg_has_role(oid, 'MEMBER')"))
        .as("itself and pg_database_owner")
        .containsExactly(2L);
    assertThatThrownBy(() -> run("CREATE EXTENSION file_fdw"))
        .hasMessageContaining("permission denied");
  }

  @Test
  void aSafeExtensionIsInstalledInASchemaOfTheSameTransaction() {
    run(
        """
        BEGIN; CREATE SCHEMA x; CREATE EXTENSION moddatetime WITH SCHEMA x;
        COMMENT ON EXTENSION moddatetime IS 'x'; CREATE EXTENSION insert_username; COMMIT""");

    assertThat(
            column(
                "SELECT extnamespace::regnamespace FROM pg_extension WHERE extname <> 'plpgsql' ORDER BY extname"))
        .containsExactly("public", "x");
  }
}
