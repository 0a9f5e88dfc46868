package dev.varve.app.cli.migrations;

import static dev.varve.app.cli.migrations.MigrationProjectFixture.sql;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lint, import and apply agree on what a folder's tool runs. */
class MigrationToolCommandsTest {
  private static final String UP = "CREATE TABLE a (id TEXT PRIMARY KEY);\n";

  private MigrationProjectFixture project;
  private String db;

  @BeforeEach
  void start(@TempDir Path root) {
    project = new MigrationProjectFixture(root);
    db = root.resolve("shop.db").toString();
  }

  private List<String> apply() {
    return project.run("apply", "--db", db, "--json").each("file");
  }

  @Test
  void aSuspectedDownSectionStopsEveryCommandUntilTheToolIsNamed() {
    String folder = project.add(UP + "-- Down Migration\nDROP TABLE a;").folder.toString();
    assertThat(
            List.of(
                project.run("lint").err(),
                project.run("apply", "--db", db).err(),
                project.cli.run("catalog", "import", folder).err()))
        .allSatisfy(error -> assertThat(error).contains("line 2 seems to start a down section"));
    assertThat(Path.of(db)).doesNotExist();

    project.write("m/varve.toml", "tool = \"node-pg-migrate\"");
    project.cli.ok("catalog", "import", folder);
    assertThat(project.cli.run("catalog", "list", "--json").each("table")).containsExactly("a");
    assertThat(apply()).hasSize(1);
    assertThat(sql(db, "SELECT count(*) FROM a")).containsExactly("0");
    assertThat(project.lint("--rules", "tenant-column")).hasSize(1);
    assertThat(project.lint("--rules", "tenant-column", "--tool", "numbered")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"pgmigrations", "schemaversion", "DATABASECHANGELOG"})
  void aDatabaseThatTheToolMigratedIsNotMigratedAgain(String history) {
    sql(db, "CREATE TABLE " + history + " (id INTEGER)");
    assertThat(project.add(UP).run("apply", "--db", db).err()).contains(history, "--mark-applied");
  }

  @Test
  void aMisspeltToolIsRefusedAndInitKeepsARightOne() {
    project.add(UP);
    assertThat(project.run("lint", "--tool", "drizle").err()).contains("drizzle");
    project.run("init", "--tool", "goose");
    assertThat(project.read("m/varve.toml")).contains("tool = \"goose\"");
    project.write("m/varve.toml", "tool = \"gose\"");
    assertThat(project.run("lint").err()).contains("varve.toml", "goose");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRepeatableFileRunsAgainOnceAfterEachEdit(boolean postgres) {
    db = postgres ? MigrationProjectFixture.postgres() : db;
    project.write("m/V1__a.sql", UP);
    project.write("m/R__seed.sql", "INSERT INTO a VALUES ('1');");
    project.add();
    assertThat(apply()).containsExactly("V1__a.sql", "R__seed.sql");
    project.write("m/R__seed.sql", "INSERT INTO a VALUES ('2');");
    assertThat(project.run("status", "--db", db, "--json").each("status"))
        .containsExactly("applied", "pending");
    assertThat(apply()).containsExactly("R__seed.sql");
    assertThat(project.add().run("apply", "--db", db).out()).contains("Nothing to apply");
    assertThat(sql(db, "SELECT id FROM a ORDER BY 1")).containsExactly("1", "2");
  }

  @Test
  void aDrizzleFileThatLeavesTheTransactionKeepsTheChildRows() {
    project.add(
        UP
            + "--> statement-breakpoint\nCREATE TABLE c (a TEXT REFERENCES a ON DELETE CASCADE); INSERT INTO a VALUES ('1'); INSERT INTO c VALUES ('1');",
        "COMMIT; PRAGMA foreign_keys=OFF; CREATE TABLE t (id TEXT PRIMARY KEY); INSERT INTO t SELECT * FROM a; DROP TABLE a; ALTER TABLE t RENAME TO a; PRAGMA foreign_keys=ON; BEGIN;");
    assertThat(apply()).hasSize(2);
    assertThat(sql(db, "SELECT count(*) FROM c")).containsExactly("1");
  }

  @Test
  void aYamlChangelogGivesTheOrderAndItsOwnChangesAreRefused() {
    project.write("m/z.sql", UP);
    project.write("m/b.sql", "ALTER TABLE a ADD n TEXT;");
    String changelog =
        "databaseChangeLog:\n- include:\n    file: db/z.sql\n- include: {file: b.sql}\n";
    project.write("m/db.changelog-master.yaml", changelog);
    assertThat(project.add().lint("--rules", "files")).isEmpty();
    assertThat(apply()).containsExactly("z.sql", "b.sql");
    project.write(
        "m/db.changelog-master.yaml",
        changelog + "- changeSet:\n    changes:\n    - dropTable: {tableName: a}\n");
    assertThat(project.run("lint").err()).contains("Liquibase", "dropTable");
  }
}
