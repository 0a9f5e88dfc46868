package dev.varve.app.cli.migrations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a project with a past sees when it first runs lint, init and import. */
class FirstRunTest {
  private static final String TABLE =
      "CREATE TABLE %s (id INTEGER PRIMARY KEY AUTOINCREMENT, org_id INTEGER NOT NULL, a TEXT, b TEXT, created_at DATETIME);\n";

  @TempDir Path root;
  private MigrationProjectFixture project;

  @BeforeEach
  void writeHistory() {
    project = new MigrationProjectFixture(root);
    project.git("init");
    project.add(
        TABLE.formatted("posts") + TABLE.formatted("tags"),
        "ALTER TABLE posts DROP a;\nALTER TABLE posts RENAME b TO c;",
        "ALTER TABLE tags RENAME b TO c;\nALTER TABLE tags DROP a;",
        "ALTER TABLE tags RENAME c TO d;");
  }

  /** The file's number and the rule of each finding in a text report. */
  private List<String> printed(Object... options) {
    return Pattern.compile(
            "000(\\d)_step.sql:\\d+:\\d+: \\w+ ([\\w-]+):.*?( \\(and \\d+ more\\))?\n")
        .matcher(project.run("lint", options).out())
        .results()
        .map(line -> line.group(1) + " " + line.group(2) + Objects.toString(line.group(3), ""))
        .toList();
  }

  @Test
  void theTextLeadsWithTheNewestDataLossAndFoldsTheRest() {
    assertThat(printed())
        .startsWith(
            "3 drop-column",
            "2 drop-column",
            "1 tenant-column",
            "4 rename",
            "3 rename (and 1 more)")
        .contains("1 timestamp-type (and 1 more)");
    assertThat(printed("--all"))
        .hasSameSizeAs(project.lint())
        .noneMatch(line -> line.contains("more"));
    assertThat(project.run("lint").status()).isEqualTo(1);
  }

  @Test
  void afterInitAnOrdinaryMigrationPassesAndDataLossStillFails() {
    project.run("init");

    assertThat(project.read("m/varve.toml"))
        .contains("# Broken by 2 of 2 tables.\n  \"tenant-key\",", "\"types\",");
    assertThat(project.add(TABLE.formatted("links")).lint()).isEmpty();
    assertThat(
            project
                .add("ALTER TABLE links DROP a;\nCREATE TABLE shared (id INTEGER PRIMARY KEY);")
                .lint())
        .containsExactly("drop-column 6:1", "tenant-column 6:2");
  }

  @Test
  void initJudgesIndexesAndForeignKeysByTheTablesThatHaveThem() {
    String child =
        "CREATE TABLE %1$s (id INTEGER PRIMARY KEY, org_id INTEGER NOT NULL, post INTEGER REFERENCES posts);\nCREATE INDEX %1$s_post ON %1$s (post);";
    project.add(child.formatted("likes")).run("init");

    assertThat(project.add(child.formatted("links")).lint()).isEmpty();
  }

  @Test
  void aCallbackOfFlywayIsNoBadlyNamedMigration() {
    project.write("m/afterMigrate__grants.sql", "SELECT 1;");
    project.write("m/aftermath.sql", "SELECT 1;");

    assertThat(project.run("lint", "--rules", "file-name").out())
        .contains("aftermath.sql")
        .doesNotContain("afterMigrate");
    assertThat(project.run("lint").err()).contains("afterMigrate__grants.sql");
  }

  @Test
  void newOnlyReportsAddedFilesAndEditsToOldOnes() {
    project.commit();
    project.add("ALTER TABLE tags DROP d;");
    assertThat(project.lint("--base", "HEAD", "--new-only")).containsExactly("drop-column 5:1");

    project.write("m/0004_step.sql", "ALTER TABLE tags RENAME c TO d;\nDROP TABLE posts;");
    assertThat(project.lint("--base", "HEAD", "--new-only"))
        .containsExactly("migration-edited 4:2", "drop-column 5:1");
    assertThat(project.run("lint", "--new-only").err()).contains("Add --base");
  }

  @Test
  void aBaselineMayCoverMergedMigrationsOnceAndNeverMovesForward() {
    project.commit();
    project.run("init");
    assertThat(project.lint("--base", "HEAD")).isEmpty();
    project.commit();

    project.add("DROP TABLE tags;");
    project.write("m/varve.toml", "baseline = 5\ndisable = ['files']");
    assertThat(project.lint("--base", "HEAD")).containsExactly("baseline-moved 5:1");
  }

  @Test
  void anImportedHistoryNamesWhoWroteEachMigrationEvenAfterItsFolderMoved() {
    project.git("add", "m/0001_step.sql");
    project.git(
        "commit",
        "-m",
        "Start",
        "--author=First Author <a@example.com>",
        "--date=2018-03-04T12:00:00Z");
    project.git("mv", "m", "db");
    project.git("commit", "-m", "Move");
    project.cli.ok("catalog", "import", root.resolve("db").toString());

    InProcessCli.Result history =
        project.cli.run("catalog", "history", "--table", "posts", "--json");
    assertThat(history.objects())
        .extracting(entry -> entry.get("authored_at") + " " + entry.get("authored_by"))
        .containsExactly("2018-03-04T12:00:00Z First Author", "null null");
    assertThat(history.each("migrated_by")).doesNotContain("First Author");
    assertThat(project.cli.run("catalog", "history", "--table", "posts").out())
        .contains("AUTHORED", "2018-03-04T12:00:00Z  First Author");
    project.cli.ok("store", "check");
  }
}
