package dev.varve.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.varve.contract.internal.apply.MigrationRunner;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.MigrationChecks;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.migrations.spi.MigrationFailedException;
import dev.varve.migrations.spi.MigrationFolder;
import dev.varve.ports.Time;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlEngine;
import dev.varve.testservers.PostgresServer;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A file fails in lint exactly when it fails in apply, for an ordinary owner of the database. */
class LintAgreesWithApplyTest {
  private static final String TABLES =
      """
      CREATE TABLE p (id int PRIMARY KEY);
      CREATE TABLE c (p_id int REFERENCES p DEFERRABLE INITIALLY DEFERRED, q_id int REFERENCES p);
      """;
  private static final String POSTGRES_ONLY =
      """
      CREATE TYPE mood AS ENUM ('ok'); CREATE TABLE s (tenant text);
      ALTER TABLE s ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
      CREATE POLICY own ON s USING (tenant = current_setting('app.tenant', true));
      CREATE SCHEMA other; CREATE TABLE other.o (id int); SET search_path = other; SET app.tenant = 'a';
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          POSTGRESQL | true  | INSERT INTO p VALUES (1)
          POSTGRESQL | false | INSERT INTO o VALUES (1)
          POSTGRESQL | false | INSERT INTO s VALUES ('a')
          POSTGRESQL | true  | SELECT set_config('app.tenant', 'b', true); INSERT INTO s VALUES ('b')
          POSTGRESQL | true  | INSERT INTO c VALUES (1, NULL); INSERT INTO p VALUES (1)
          POSTGRESQL | false | INSERT INTO c VALUES (1, NULL)
          POSTGRESQL | false | INSERT INTO p VALUES (1); INSERT INTO c VALUES (1, 1); ALTER TABLE c ADD n int
          POSTGRESQL | true  | ALTER TYPE mood ADD VALUE 'sad'; ALTER TABLE p ADD m mood DEFAULT 'sad'
          POSTGRESQL | true  | DO $$ BEGIN INSERT INTO p VALUES (1); COMMIT; END $$
          POSTGRESQL | true  | CREATE INDEX CONCURRENTLY ON c (p_id); COMMENT ON TABLE c IS 'x'
          POSTGRESQL | false | GRANT SELECT ON nope TO PUBLIC
          POSTGRESQL | false | CREATE POLICY own ON s USING (true)
          SQLITE     | true  | INSERT INTO c VALUES (1, NULL); INSERT INTO p VALUES (1)
          SQLITE     | false | INSERT INTO c VALUES (1, NULL)
          SQLITE     | false | INSERT INTO c VALUES (NULL, 1)
          SQLITE     | true  | PRAGMA foreign_keys = OFF; INSERT INTO c VALUES (NULL, 1)
          SQLITE     | false | GRANT SELECT ON p TO PUBLIC
          """)
  void bothRunAFileOrNeitherDoes(TargetEngine engine, boolean runs, String sql) {
    boolean postgres = engine == TargetEngine.POSTGRESQL;
    Map<String, String> files =
        Map.of("0001_a.sql", TABLES + (postgres ? POSTGRES_ONLY : ""), "0002_b.sql", sql);
    MigrationProject project =
        new MigrationProject(
            MigrationFolder.of(files.keySet(), files::get),
            ContractSettings.DEFAULT.on(engine),
            null,
            null,
            "");
    Supplier<SqlDatabase> scratch =
        () ->
            SqlEngine.find(engine.dialect())
                .orElseThrow()
                .scratch(postgres ? PostgresServer.sharedUrl() : null, ScratchLimits.DEFAULT);
    List<String> failing = runs ? List.of() : List.of("0002_b.sql");

    try (SqlDatabase database = scratch.get()) {
      MigrationFailedException failure =
          catchThrowableOfType(
              MigrationFailedException.class,
              () ->
                  new MigrationRunner(database, scratch, Time.system())
                      .apply(project, "d1", 0, (file, outcome) -> {}));
      assertThat(Stream.ofNullable(failure).map(MigrationFailedException::file))
          .as("apply")
          .isEqualTo(failing);
    }
    assertThat(MigrationChecks.lint(project, List.of("sql-error"), scratch, done -> {}).findings())
        .as("lint")
        .map(finding -> finding.location().file())
        .isEqualTo(failing);
  }
}
