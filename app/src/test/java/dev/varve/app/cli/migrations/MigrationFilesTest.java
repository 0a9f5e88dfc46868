package dev.varve.app.cli.migrations;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MigrationFilesTest {
  /** From {@code printf 'SELECT 1;\n' | sha256sum}. */
  static final String SELECT_1 = "b4e0497804e46e0a0b0b8c31975b062152d551bac49c3c2e80932567b4085dcd";

  private MigrationProjectFixture project;

  @BeforeEach
  void start(@TempDir Path root) {
    project = new MigrationProjectFixture(root);
  }

  @Test
  void theLockHasWhatSha256sumPrintsHoweverTheFileIsCheckedOut() {
    project.add("SELECT 1;\n");
    assertThat(project.read("m/_migrations.lock"))
        .isEqualTo("0001  " + SELECT_1 + "  0001_step.sql\n");
    project.write("m/0001_step.sql", "\uFEFFSELECT 1;\r\n");
    project.write(
        "m/_migrations.lock", "\uFEFF" + project.read("m/_migrations.lock").replace("\n", "\r\n"));
    assertThat(project.lint()).isEmpty();
  }

  @Test
  void anOldLineChangesOnlyWhenItIsNamed() {
    project.add("SELECT 1;\n", "SELECT 2;\n");
    String before = project.read("m/_migrations.lock");
    project.write("m/0001_step.sql", "SELECT 3;");
    assertThat(project.run("lock", "--update", "0002_step.sql").err())
        .contains("0001_step.sql has changed");
    assertThat(project.read("m/_migrations.lock")).isEqualTo(before);
    assertThat(project.run("lock", "--update", project.folder.resolve("0001_step.sql")).out())
        .contains("Updated 0001_step.sql");
    assertThat(project.lint()).isEmpty();
  }

  @Test
  void aRenamedFileOrADamagedLineIsOneMismatch() throws IOException {
    project.add("SELECT 1;\n", "SELECT 2;\n");
    Files.move(project.folder.resolve("0002_step.sql"), project.folder.resolve("0002_other.sql"));
    assertThat(project.lint()).containsExactly("lock-mismatch _migrations.lock:2");
    project.write("m/_migrations.lock", "0001 " + SELECT_1 + " 0001_step.sql");
    assertThat(project.lint()).containsExactly("lock-mismatch _migrations.lock:1");
  }

  @Test
  void twoOfPrismasMigrationsMayShareATimestamp() {
    project.write("m/20240101120000_a/migration.sql", "");
    project.write("m/20240101120000_b/migration.sql", "");
    assertThat(project.add().lint()).isEmpty();
  }

  @Test
  void namesAndNumbers() {
    for (String name :
        List.of(
            "0000_a",
            "0001_" + "b".repeat(48),
            "0002_" + "c".repeat(49),
            "0003_d",
            "0003_e",
            "0005_f",
            "0007_g",
            "08_h",
            "notes")) {
      project.write("m/" + name + ".sql", "");
    }
    assertThat(project.add().lint())
        .containsExactly(
            "sequence-duplicate 3:1", "sequence-gap 7:1", "file-name 8:1", "file-name notes.sql:1");
  }

  @ParameterizedTest
  @CsvSource({
    "001-init 002-add-users 003-add-orders, ''",
    "1_init 2_addUsers 3_addOrders, ''",
    "01_init 02_add-users 03_add-orders, ''",
    "000001 000002, ''",
    "001-init 002-add-users 3_Add_Orders, 003-add-orders.sql",
    "0001_init 0002_add_users 0003_add-orders, 0003_add_orders.sql",
  })
  void onlyANameThatDiffersFromItsNeighboursIsReported(String names, String correction) {
    for (String name : names.split(" ", -1)) {
      project.write("m/" + name + ".sql", "");
    }
    assertThat(project.add().run("lint", "--json").each("fix"))
        .isEqualTo(correction.isEmpty() ? List.of() : List.of("Rename it to " + correction + "."));
  }

  @ParameterizedTest
  @CsvSource({
    "0009_a.sql, '', 0010_add_cafe_s.sql",
    "001-init.sql, '', 002-add-cafe-s.sql",
    "9_a.sql, '', 10_add_cafe_s.sql",
    "000018.sql, '', 000019.sql",
    "a_first.sql, '', add_cafe_s.sql",
    "20200101000000-init.sql, -- +migrate Up, 2\\d{13}-add-cafe-s.sql",
    "V1_2__A.sql, '', V2__add_cafe_s.sql",
    "000007_a.up.sql, '', 000008_add_cafe_s.up.sql",
    "00004_a.sql, -- +goose Up, 00005_add_cafe_s.sql",
    "20200101000000_Add-Things.sql, '', 2\\d{13}_add-cafe-s.sql",
    "20200101000000_a/migration.sql, '', 2\\d{13}_add_cafe_s/migration.sql",
    "2020-01-01-000000_a/up.sql, '', 2\\d{3}-\\d\\d-\\d\\d-\\d{6}_add_cafe_s/up.sql"
  })
  void eachLayoutKeepsItsOwnNaming(String first, String text, String next) {
    project.write("m/" + first, text);
    assertThat(project.run("new", "Add café's", "--json").each("file").get(0)).matches(next);
    assertThat(project.add().lint()).isEmpty();
  }

  @Test
  void aMergedMigrationIsNotChangedRenamedRemovedOrOvertaken() throws IOException {
    project.git("init");
    project.add("SELECT 1;\n", "SELECT 2;\n", "SELECT 3;\n", "SELECT 4;\n").commit();
    project.write("m/0001_step.sql", "-- varve:allow migration-edited: please\nSELECT 9;\n");
    Files.move(project.folder.resolve("0002_step.sql"), project.folder.resolve("0002_other.sql"));
    Files.delete(project.folder.resolve("0003_step.sql"));
    project.write("m/0000_first.sql", "");
    project.write("m/0004_step.sql", "SELECT 4;\r\n");
    project.write("m/0005_new.sql", "");
    Path body = project.write("body.md", "Comment-only edit signed off by: @maintainer");
    assertThat(project.lint("--base", "HEAD", "--body", body, "--rules", "migration-edited"))
        .containsExactlyInAnyOrder(
            "migration-edited 0:1",
            "migration-edited 1:1",
            "migration-edited 2:1",
            "migration-edited 3:1",
            "waiver-unused 1:1");
    assertThat(project.run("lint", "--base=--output=x").err()).contains("git knows no such commit");
  }

  @Test
  void anEditToCommentsNeedsARealSignOff() {
    project.git("init");
    project.add("SELECT '-- a'; -- b\n").commit();
    project.write("m/0001_step.sql", "SELECT '-- a'; -- c\n");
    for (String body :
        List.of(
            "",
            "Signed-off-by: me",
            "Comment-only edit signed off by: NAME",
            "Comment-only edit signed off by: TBD",
            "The comment edit is not yet signed off by anyone",
            "- [ ] Comment-only edit signed off by: @maintainer",
            "<!-- Comment-only edit signed off by: NAME -->",
            "Sign-off for 0002_x.sql: me")) {
      assertThat(project.lint("--base", "HEAD", "--body", project.write("body.md", body)))
          .containsExactly("migration-edited 1:1");
    }
    Path body = project.write("body.md", "**Comment-only edit signed off by:** the maintainer");
    assertThat(project.lint("--base", "HEAD", "--body", body)).containsExactly("lock-mismatch 1:1");
    project.write("body.md", "Sign-off for 0001_step.sql: @maintainer");
    assertThat(project.lint("--base", "HEAD", "--body", body)).containsExactly("lock-mismatch 1:1");
    project.write("m/0001_step.sql", "SELECT '-- c'; -- b\n");
    assertThat(project.lint("--base", "HEAD", "--body", body))
        .containsExactly("migration-edited 1:1");
  }

  @Test
  void whatTheBaseGainedSinceTheBranchLeftItIsNotRemoved() {
    project.git("init", "--initial-branch", "trunk");
    project.add("SELECT 1;\n").commit();
    project.add("SELECT 2;\n").commit();
    project.git("checkout", "HEAD~1");
    assertThat(project.lint("--base", "trunk")).isEmpty();
    project.write("m/0002_work.sql", "");
    assertThat(project.add().lint("--base", "trunk")).containsExactly("migration-edited 2:1");
  }
}
