package dev.varve.app.cli.migrations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MigrationsCheckPrCommandTest {
  private MigrationProjectFixture project;

  @BeforeEach
  void start(@TempDir Path root) {
    project = new MigrationProjectFixture(root).add(MigrationProjectFixture.NOTES, "SELECT 1;\n");
  }

  private String printed() {
    return project
        .run(
            "check-pr",
            "--print",
            "--fixture",
            "NotesTest",
            "--rollback",
            "Drop the column",
            "--links",
            "#12")
        .out();
  }

  private List<String> problems(String body) {
    InProcessCli.Result result =
        project.run("check-pr", "--json", "--body", project.write("body.md", body));
    assertThat(result.status()).as(result.err()).isEqualTo(result.out().isEmpty() ? 0 : 1);
    return result.each("message");
  }

  @Test
  void whatItPrintsPassesOnceTheAuthorsPartIsFilledIn() {
    assertThat(
            problems(
                "Adds a thing.\r\n\r\n"
                    + printed().replace("\n", "\r\n")
                    + "## Other\n- [ ] Later"))
        .isEmpty();
    String bare = project.run("check-pr", "--print").out();
    assertThat(problems(bare))
        .hasSize(3)
        .allMatch(problem -> problem.endsWith("it is not ticked."));
    assertThat(problems(bare.replace("[ ]", "[x]"))).hasSize(3);
  }

  @Test
  void itemsMayBeInTheAuthorsOwnWords() {
    assertThat(
            problems(
                """
                ## Migration PR Checklist (required)
                1. [X] **File** is `m/0002_step.sql`
                2. [x] `_migrations.lock` updated:
                   %s
                3. [x] Every new table has tenant_id
                4. [x] Indexes lead with tenant_id
                5. [x] Audit: N/A
                6. [x] Types follow the rules
                7. [x] Covered by NotesTest, a fixture
                8. [x] DESTRUCTIVE — no rollback. Authorized by @maintainer
                9. [x] See #12
                """
                    .formatted(MigrationFilesTest.SELECT_1)))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "## Migration | ### Migration | no heading",
        "0002_step | 0003_step | does not name 0002_step.sql",
        "SHA-256 `. | SHA-256 `0 | does not give the SHA-256",
        "none is added | forensic_long | no audit table is added",
        "Drop the column | N/A | gives no plan",
        "Drop the column | DESTRUCTIVE — no rollback | not who authorised",
        "Drop the column | DESTRUCTIVE — no rollback, by design: it is old | not who authorised",
        "Drop the column | DESTRUCTIVE — no rollback, not yet authorised by anyone | not who authorised",
        "Drop the column | DESTRUCTIVE — no rollback (drop-column waived in the file) | not who authorised",
        "NotesTest | todo | not filled in",
        ".x. (Test fixture): NotesTest | [ ] $1: not waived yet | not ticked",
        "- .x. Indexing.* | '' | Indexing: the item is missing",
        "NotesTest | waived | no comment says why",
        "NotesTest(?s)(.*)#12 | waived: no rows$1waived: none | only one item",
        "(?s)(.+) | <!-- $1 --> | no heading"
      })
  void aFalseOrMissingClaimIsOneProblem(String pattern, String replacement, String problem) {
    assertThat(problems(printed().replaceFirst(pattern, replacement)))
        .singleElement()
        .asString()
        .contains(problem);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "NotesTest | test/todo.test.ts",
        "NotesTest | **Waived** since there are no rows",
        "Drop the column | DROP TABLE todo",
        "Drop the column | DESTRUCTIVE — no rollback. **Authorised by:** the maintainer",
        "declared exception | declared exception, and nothing is waived",
        "none is added | N/A, no operational change",
        "PR Checklist | PR\u00a0Checklist"
      })
  void ordinaryWordsAreNoProblem(String printed, String written) {
    assertThat(printed()).contains(printed);
    assertThat(problems(printed().replace(printed, written))).isEmpty();
  }

  @Test
  void aDropIsNotCalledHarmless() {
    project.add("DROP TABLE notes; -- varve:allow drop-table: unused");
    assertThat(problems(printed().replace("Drop the column", "none needed, purely additive")))
        .containsExactly(
            "Rollback plan: it says that nothing is lost, but lint finds that data is.");
  }

  @Test
  void aTickMustAgreeWithLintUnlessItIsWaived() {
    project.add("CREATE INDEX i ON notes (body);");
    assertThat(printed()).contains("- [ ] Indexing");
    assertThat(problems(printed().replace("[ ]", "[x]")))
        .singleElement()
        .asString()
        .startsWith("Indexing: lint finds tenant-index at 0003_step.sql:1");
    assertThat(
            problems(
                printed().replace("Indexing:", "Indexing: waived: the sweeper reads all tenants;")))
        .isEmpty();
  }

  @Test
  void theClassMustBeThatOfTheFile() {
    project.add("-- Retention: transient\nCREATE TABLE a_audit (id TEXT);");
    assertThat(problems(printed().replace("[ ]", "[x]").replace("transient", "operational")))
        .anyMatch(problem -> problem.contains("the class transient"));
  }

  @Test
  void aDropIsPrintedAsDestructive() {
    project.add("DROP TABLE notes; -- varve:allow drop-table: unused");
    assertThat(project.run("check-pr", "--print").out())
        .contains("- [ ] Rollback plan: DESTRUCTIVE — no rollback, authorised by <who>");
  }

  @Test
  void withABaseEveryNewMigrationIsNamed() {
    project.git("init");
    project.commit();
    assertThat(
            project
                .run("check-pr", "--base", "HEAD", "--body", project.write("body.md", ""))
                .status())
        .isZero();
    project.add("SELECT 3;", "SELECT 4;");
    assertThat(
            project
                .run("check-pr", "--base", "HEAD", "--body", project.write("body.md", printed()))
                .out())
        .contains("does not name 0003_step.sql");
  }
}
