package dev.varve.app.cli.migrations;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands read setup, placeholders, skip and the engine from varve.toml and from flags. */
class MigrationSetupCommandsTest {
  private MigrationProjectFixture project;
  private String folder;
  private String db;

  @BeforeEach
  void start(@TempDir Path root) {
    project = new MigrationProjectFixture(root);
    folder = project.folder.toString();
    db = root.resolve("shop.db").toString();
  }

  @Test
  void initKeepsTheFlagsSoThatImportDriftAndApplyNeedNone() {
    project.add(
        "CREATE TABLE ${name} (id TEXT PRIMARY KEY);",
        "UPDATE users SET id = 1;\nSELECT clean(1);");
    Path setup = project.write("ci/users.sql", "CREATE TABLE users (id TEXT);");
    String second =
        project
            .run("lint", "--placeholder", "name=a", "--rules", "sql-error", "--json")
            .each("file")
            .get(0);

    project.run("init", "--setup", setup, "--placeholder", "name=a", "--skip", second + ":2");

    assertThat(project.read("m/varve.toml")).contains("setup = [\"../ci/users.sql\"]");
    assertThat(project.run("lint").out()).contains("No findings", "unchecked: " + second + ":2");
    project.cli.ok("catalog", "import", folder);
    project.cli.ok("catalog", "drift", folder);
    assertThat(project.cli.run("catalog", "list", "--json").each("table")).containsExactly("a");
    assertThat(project.run("apply", "--db", db).err()).contains("no such table: users");
    MigrationProjectFixture.sql(db, "SELECT id FROM a", "CREATE TABLE users (id TEXT)");
    assertThat(project.cli.run("catalog", "drift", db, "--json").each("table"))
        .containsExactly("users");
    project.cli.ok("catalog", "drift", db, "--setup", setup.toString());
  }

  @Test
  void aDumpIsLintedWithoutTheRulesAboutFolders() {
    Path dump =
        project.write(
            "schema.sql", "CREATE TABLE a (tenant_id TEXT, id TEXT, PRIMARY KEY (tenant_id, id));");
    assertThat(project.cli.run("migrations", "lint", dump.toString(), "--json").each("rule"))
        .containsExactly("tenant-column");
  }

  @Test
  void postgresNeverRunsOnSqliteUnannounced() {
    project.add("CREATE TABLE a (id bigserial PRIMARY KEY);");
    assertThat(project.run("lint", "--engine", "sqlite").err())
        .contains("looks like PostgreSQL", "bigserial");
    assertThat(project.run("apply", "--db", db).err()).contains("they are PostgreSQL");
  }

  @Test
  void aWrongSettingIsRefusedWithItsLine() {
    project.add("SELECT 1;");
    for (String setting :
        new String[] {"setup = [\"none.sql\"]", "preset = \"supbase\"", "placeholders = 1"}) {
      project.write("m/varve.toml", "\n" + setting);
      assertThat(project.run("lint").err()).contains("varve.toml, line 2");
    }
  }
}
