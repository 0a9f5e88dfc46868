package dev.varve.app.cli.migrations;

import static dev.varve.app.cli.migrations.MigrationProjectFixture.sql;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MigrationsApplyCommandTest {
  private static final String FAMILY =
      """
      CREATE TABLE p (id TEXT PRIMARY KEY);
      CREATE TABLE c (p_id TEXT REFERENCES p ON DELETE CASCADE);
      INSERT INTO p VALUES ('1'), ('2'); INSERT INTO c VALUES ('1'), ('2');
      """;
  private static final String REBUILD =
      "CREATE TABLE t (id TEXT PRIMARY KEY); INSERT INTO t SELECT * FROM p; DROP TABLE p; ALTER TABLE t RENAME TO p;";

  private MigrationProjectFixture project;
  private String db;

  @BeforeEach
  void start(@TempDir Path root) {
    project = new MigrationProjectFixture(root);
    db = root.resolve("shop.db").toString();
  }

  private InProcessCli.Result apply() {
    return project.run("apply", "--db", db, "--json");
  }

  private List<String> status() {
    return project.run("status", "--db", db, "--json").each("status");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFileIsAppliedWholeOrNotAtAllAndOnce(boolean postgres) {
    db = postgres ? MigrationProjectFixture.postgres() : db;
    project.add(FAMILY, "BEGIN; DELETE FROM p; COMMIT;\nINSERT INTO nowhere VALUES (1);");
    assertThat(status()).containsExactly("pending", "pending");
    assertThat(project.root.resolve("shop.db")).doesNotExist();
    assertThat(apply().err()).contains("0002_step.sql, line 2");
    assertThat(sql(db, "SELECT count(*) FROM c")).containsExactly("2");
    assertThat(status()).containsExactly("applied", "pending");

    sql(db, "CREATE TABLE nowhere (n int)");
    assertThat(apply().each("file")).containsExactly("0002_step.sql");
    assertThat(apply().out()).isEmpty();
    assertThat(sql(db, "SELECT count(*), (SELECT count(*) FROM c) FROM nowhere"))
        .containsExactly("1|0");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void runnersThatStartTogetherShareTheWork(boolean postgres) {
    db = postgres ? MigrationProjectFixture.postgres() : db;
    project.add("CREATE TABLE t (n int);");
    for (int i = 0; i < 8; i++) {
      project.add(
          "INSERT INTO t VALUES ("
              + i
              + ");"
              + (i % 2 == 0 ? "" : postgres ? "CREATE INDEX CONCURRENTLY ON t (n);" : "VACUUM;"));
    }
    List<CompletableFuture<InProcessCli.Result>> runners =
        Stream.generate(
                () -> CompletableFuture.supplyAsync(this::apply, work -> new Thread(work).start()))
            .limit(3)
            .toList();
    List<InProcessCli.Result> results = runners.stream().map(CompletableFuture::join).toList();
    assertThat(results).allSatisfy(result -> assertThat(result.err()).isEmpty());
    assertThat(results.stream().flatMap(result -> result.each("file").stream()))
        .hasSize(9)
        .doesNotHaveDuplicates();
    assertThat(sql(db, "SELECT count(*) FROM t")).containsExactly("8");
  }

  @ParameterizedTest
  @CsvSource({
    "'PRAGMA foreign_keys=OFF; BEGIN;', 'COMMIT; PRAGMA foreign_keys=ON;', 2, true",
    "'BEGIN; PRAGMA foreign_keys=OFF;', 'COMMIT;', 0, true",
    "'PRAGMA foreign_keys(off);', 'PRAGMA foreign_keys=ON; DELETE FROM p WHERE id = 1;', 1, false"
  })
  void thePragmaIsHonoured(String before, String after, String children, String atomic) {
    project.add(FAMILY, before + REBUILD + after);
    assertThat(apply().each("atomic")).containsExactly("true", atomic);
    assertThat(sql(db, "SELECT count(*) FROM c")).containsExactly(children);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "UPDATE p SET a = 0, id = 3 WHERE id = 1 | 2 3 | false",
        "WITH x AS (SELECT 1) DELETE FROM p WHERE id IN x | 2 | false",
        "INSERT OR REPLACE INTO p VALUES (1, 0) | 2 | false",
        "UPDATE p SET a = replace(a, 0, 1) WHERE id = 1 | 1 2 | true"
      })
  void whatRunsWithForeignKeysOnAgainReachesTheChildren(
      String write, String children, String atomic) {
    project.add(
        """
        CREATE TABLE p (id INTEGER PRIMARY KEY, a INTEGER);
        CREATE TABLE c (p_id INTEGER REFERENCES p ON UPDATE CASCADE ON DELETE CASCADE);
        INSERT INTO p (id) VALUES (1), (2);
        INSERT INTO c VALUES (1), (2);
        """,
        "PRAGMA foreign_keys=OFF; CREATE TABLE t (a); PRAGMA foreign_keys=ON; " + write);
    assertThat(apply().each("atomic")).containsExactly("true", atomic);
    assertThat(String.join(" ", sql(db, "SELECT p_id FROM c ORDER BY 1"))).isEqualTo(children);
  }

  @Test
  void nothingRunsUnlessTheLockMatches() {
    project.add(FAMILY, "SELECT 1;");
    project.write("m/0002_step.sql", "SELECT 2;");
    assertThat(apply().err()).contains("lock-mismatch in 0002_step.sql");
    assertThat(Path.of(db)).doesNotExist();
  }

  @Test
  void anAppliedFileMayChangeOnlyInItsComments() {
    project.add("SELECT 1;");
    apply();
    project.write("m/0001_step.sql", "-- Why\nSELECT  1;");
    project.run("lock", "--update", "0001_step.sql");
    assertThat(status()).containsExactly("applied");
    project.write("m/0001_step.sql", "SELECT 2;");
    project.run("lock", "--update", "0001_step.sql");
    assertThat(status()).containsExactly("changed");
    assertThat(apply().err()).contains("has changed since this database ran it");
  }

  @Test
  void wranglersRecordIsReadAndKept() {
    sql(
        db,
        "CREATE TABLE d1_migrations (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT UNIQUE, applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL)",
        "INSERT INTO d1_migrations (name) VALUES ('0001_step.sql'), ('0000_gone.sql')");
    project.add("This would not run;", FAMILY);
    assertThat(apply().each("file")).containsExactly("0002_step.sql");
    assertThat(sql(db, "SELECT name FROM d1_migrations WHERE id = 3"))
        .containsExactly("0002_step.sql");
    assertThat(status()).containsExactly("applied", "applied", "missing");
  }

  @Test
  void anotherToolsDatabaseIsTakenOverOnlyWhenTold() {
    sql(db, "CREATE TABLE goose_db_version (id INTEGER)");
    project.add("This would not run;", "CREATE TABLE _migrations (own TEXT);");
    assertThat(apply().err()).contains("goose_db_version", "--mark-applied");
    assertThat(
            project
                .run("apply", "--db", db, "--mark-applied", "0001_step.sql", "--json")
                .each("outcome"))
        .containsExactly("marked", "applied");
    assertThat(sql(db, "SELECT count(*) FROM _varve_migrations")).containsExactly("2");
  }

  @Test
  void aFileThatWasCutShortOrThatReachesOutIsRefused() {
    project.add("BEGIN; CREATE TABLE t (n);");
    assertThat(apply().err()).contains("never committed");
    project.write("m/0001_step.sql", "ATTACH '" + project.root.resolve("other.db") + "' AS other;");
    project.run("lock", "--update", "0001_step.sql");
    assertThat(apply().status()).isEqualTo(2);
    assertThat(Files.exists(project.root.resolve("other.db"))).isFalse();
  }
}
