package dev.varve.app.cli.migrations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import dev.varve.testservers.PostgresServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MigrationsLintCommandTest {
  private static final String LEAK = "CREATE INDEX by_body ON notes (body);\n";

  private MigrationProjectFixture project;

  @BeforeEach
  void start(@TempDir Path root) {
    project = new MigrationProjectFixture(root);
  }

  @Test
  void textShowsTheLineACaretAndTheFixAndOpensNoStore() {
    project.add(
        MigrationProjectFixture.NOTES, "-- Täble\n\tALTER TABLE notes /* 表 */ ADD n_id INT;\n");
    assertThat(project.run("lint", "--all").out().lines())
        .containsExactly(
            project.folder
                + "/0002_step.sql:2:32: error id-type: Column notes.n_id is an identifier, but is INT.",
            "    2 |   ALTER TABLE notes /* 表 */ ADD n_id INT;",
            "      |                                  ^^^^",
            "  fix: Declare it TEXT, and store a UUIDv5, ULID, DID or SHA-256.",
            "",
            "1 error and 0 warnings in 2 migrations.");
    assertThat(project.root.resolve("home")).doesNotExist();
  }

  @Test
  void aNameStaysTextInEveryFormat() {
    project.add(MigrationProjectFixture.NOTES);
    project.write("m/0002_a, b%.sql", "CREATE TABLE \"x\n::error::\u001b[2J\" (a);");
    assertThat(project.run("lint", "--rules", "tenancy").out()).doesNotContain("\u001b");
    assertThat(project.run("lint", "--rules", "tenancy", "--format", "github").out().lines())
        .singleElement()
        .asString()
        .startsWith("::error file=")
        .contains(
            "0002_a%2C b%25.sql,line=1,col=1,title=tenant-column::Table x%0A::error:: [2J has no");
    assertThat(project.run("lint", "--rules", "tenancy", "--format", "sarif").out())
        .contains("/m/0002_a,%20b%25.sql\"");
  }

  @Test
  void sarifPointsAtItsRuleAndItsPlace() {
    project.add(MigrationProjectFixture.NOTES + LEAK);
    Map<String, Object> log = InProcessCli.object(project.run("lint", "--format", "sarif").out());
    Object result = at(log, "runs", 0, "results", 0);
    int rule = Integer.parseInt(at(result, "ruleIndex").toString());
    assertThat(log).containsEntry("version", "2.1.0");
    assertThat(at(log, "runs", 0, "tool", "driver", "rules", rule, "id"))
        .isEqualTo("tenant-index")
        .isEqualTo(at(result, "ruleId"));
    assertThat(at(result, "locations", 0, "physicalLocation", "region", "startLine"))
        .hasToString("2");
  }

  private static Object at(Object json, Object... path) {
    for (Object step : path) {
      json =
          step instanceof Integer index
              ? ((List<?>) json).get(index)
              : ((Map<?, ?>) json).get(step);
    }
    return json;
  }

  @Test
  void aWarningFailsOnlyWhenStrict() {
    project.add(MigrationProjectFixture.NOTES, "ALTER TABLE notes RENAME body TO text;");
    assertThat(project.run("lint").status()).isZero();
    assertThat(project.run("lint", "--strict").status()).isOne();
  }

  @Test
  void aProjectWithNoTenantColumnIsToldOnce() {
    project.add("CREATE TABLE a (org_id TEXT);\nCREATE TABLE b (x);");
    assertThat(project.lint()).containsExactly("tenant-column 1:1");
    assertThat(project.run("lint").out())
        .contains("a and 1 more", "tenant_column = \"org_id\"", "disable = [\"tenancy\"]");
    project.write("varve.toml", "disable = [\"tenancy\"]");
    assertThat(project.lint()).isEmpty();
    assertThat(project.lint("--rules", "tenancy")).hasSize(2);
  }

  @Test
  void settingsNameAnotherColumnAndExemptTables() {
    project.add(
        "CREATE TABLE a (org_id INT NOT NULL PRIMARY KEY);\nCREATE TABLE Plans (id INTEGER PRIMARY KEY AUTOINCREMENT);");
    project.write(
        "m/varve.toml",
        "tenant_column = 'org_id'\ntenant_type = 'INTEGER'\nexempt = ['plans']\ninternal = ['PLANS']");
    assertThat(project.lint()).isEmpty();
    project.write("m/varve.toml", "engine = 'd1'\nexmpt = ['plans']");
    assertThat(project.run("lint").err()).contains("varve.toml, line 2", "exempt");
    project.write("m/varve.toml", "store = 'memory:'");
    assertThat(project.run("lint").status()).isEqualTo(2);
  }

  @Test
  void onlyAWranglerConfigThatPointsAtTheFolderMakesItD1() throws IOException {
    for (String name : List.of("0001_notes.sql", "0002_require_title.sql")) {
      project.add(Files.readString(Path.of("../examples/migrations", name)));
    }
    project.write("wrangler.jsonc", "{\"d1_databases\": [{\"binding\": \"DB\"}]}");
    assertThat(project.lint()).isEmpty();
    project.write(
        "wrangler.jsonc",
        "{ // Live\n\"env\": {\"live\": {\"d1_databases\": [{\"migrations_dir\": \"./m/\",},]}}}");
    assertThat(project.lint()).containsExactly("rebuild-cascades 2:6");
  }

  @Test
  void aFileThatDoesNotRunIsNeverHidden() {
    project.add(MigrationProjectFixture.NOTES, "\nCREATE TABLE (;", LEAK);
    project.write("m/varve.toml", "baseline = 2");
    assertThat(project.lint("--rules", "tenancy")).containsExactly("sql-error 2:2");
    assertThat(project.run("lint").err()).contains("1 migration was not checked");
  }

  @Test
  void aLargeSchemaIsJudgedLikeASmallOne() {
    project.write("varve.toml", "engine = 'd1'");
    project.add(
        IntStream.range(0, 70)
            .mapToObj(
                i ->
                    "CREATE TABLE t%d (id TEXT PRIMARY KEY, a TEXT); CREATE INDEX i%1$d ON t%1$d (a);"
                        .formatted(i))
            .collect(Collectors.joining()),
        "CREATE TABLE c (t_id TEXT REFERENCES t1 ON DELETE CASCADE); CREATE VIEW v AS SELECT * FROM t2; INSERT INTO t3 VALUES ('x', '');",
        IntStream.range(0, 70)
            .mapToObj(i -> "CREATE TABLE u%d (a);".formatted(i))
            .collect(Collectors.joining()),
        "SELECT * FROM v; DROP INDEX i4; ALTER TABLE t4 DROP a;\nALTER TABLE t1 RENAME TO p;",
        "CREATE TABLE n (id TEXT PRIMARY KEY, a TEXT); INSERT INTO n SELECT * FROM p; DROP TABLE p; ALTER TABLE n RENAME TO p; CREATE INDEX i1 ON p (a);",
        "CREATE TABLE IF NOT EXISTS t5 (b); SELECT a FROM t5;\nINSERT INTO t3 VALUES ('x', '');");
    assertThat(project.lint("--rules", "safety"))
        .containsExactly("drop-column 4:1", "rename 4:2", "rebuild-cascades 5:1", "sql-error 6:2");
  }

  @Test
  void aWrongFolderOrRuleIsRefused() {
    assertThat(project.run("lint").err()).contains("no such folder");
    project.write("m/README.md", "");
    assertThat(project.run("lint").err()).contains("holds no migrations");
    assertThat(project.add(MigrationProjectFixture.NOTES).run("lint", "--rules", "tenacy").err())
        .contains("tenancy");
  }

  @Test
  void initAdoptsAProjectAndHoldsOnlyLaterMigrations() {
    project.write(
        "m/0001_Old.sql", "CREATE TABLE orgs (id TEXT);\nCREATE TABLE a (id INT, org_id TEXT);");
    project.write("m/seed.sql", "");
    assertThat(project.run("init").out()).contains("org_id TEXT, which 1 of 2 tables have");
    assertThat(project.lint()).isEmpty();
    assertThat(project.run("init").status()).isEqualTo(2);

    project.write("m/0002_new.sql", "ALTER TABLE a ADD note TEXT;\nCREATE INDEX i ON a (note);");
    assertThat(project.lint()).containsExactly("lock-missing 2:1", "tenant-index 2:2");
    project.write("m/0000_early.sql", "DROP TABLE IF EXISTS a;");
    assertThat(project.run("lock").err()).contains("sorts before the baseline");
    assertThat(project.lint()).contains("lock-missing 0:1");
  }

  @Test
  void initKeepsTheSettingsOfAFolderAbove() {
    project.add("CREATE TABLE a (org_id TEXT, shop INT NOT NULL PRIMARY KEY);");
    project.write(
        "varve.toml",
        "tenant_column = 'shop'\ntenant_type = 'INT'\nexempt = ['plans']\ndisable = ['types']");
    project.run("init");
    assertThat(
            project
                .add("CREATE TABLE plans (id INT); CREATE TABLE b (shop INT NOT NULL PRIMARY KEY);")
                .lint())
        .isEmpty();
    assertThat(project.read("m/varve.toml")).contains("baseline = \"0001_step.sql\"");
  }

  @Test
  void sweepLooksBehindTheBaseline() {
    project.add(
        MigrationProjectFixture.NOTES,
        LEAK,
        "DROP INDEX by_body;\nALTER TABLE notes ADD n_id INT;");
    project.write("m/varve.toml", "baseline = 3");
    InProcessCli.Result sweep = project.run("sweep", "--json");
    assertThat(sweep.each("status")).containsExactly("conformant", "superseded", "drift");
    assertThat(sweep.out())
        .contains(
            "\"superseded_by\":\"0003_step.sql\"",
            "\"follow_up\":\"In a new migration: Declare it TEXT");
    assertThat(sweep.status()).isOne();
  }

  @Test
  void initSeesRowSecurityAndStillGuardsIt() {
    String table =
        """
        CREATE TABLE %1$s (id uuid PRIMARY KEY, org_id uuid NOT NULL, name text UNIQUE);
        ALTER TABLE %1$s ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
        CREATE POLICY own ON %1$s USING (org_id = current_setting('app.org')::uuid);
        """;
    Object[] server = {"--dev-url", PostgresServer.sharedUrl()};
    project.add(table.formatted("sites"));
    assertThat(project.run("init", server).status()).isZero();
    assertThat(project.read("m/varve.toml"))
        .contains("tenant-key", "tenant-index", "row-level security");

    project.add(
        table.formatted("visits"),
        "CREATE TABLE leaks (id uuid PRIMARY KEY, org_id uuid NOT NULL);");
    assertThat(project.lint(server)).containsExactly("rls-missing 3:1");
  }
}
