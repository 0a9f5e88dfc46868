package dev.varve.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonFactory;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.MigrationApplier;
import dev.varve.contract.spi.MigrationChecks;
import dev.varve.contract.spi.MigrationLockFile;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.NextMigrationFile;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.migrations.spi.MigrationFolder;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlEngine;
import dev.varve.testservers.PostgresServer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lint and new follow the naming, the order and the transactions of a folder's own tool. */
class ToolBehaviourTest {
  private static final String FAMILY =
      "CREATE TABLE p (id TEXT PRIMARY KEY); CREATE TABLE c (p_id TEXT REFERENCES p ON DELETE CASCADE);";
  private static final String REBUILD =
      """
      PRAGMA foreign_keys=OFF;
      CREATE TABLE t (id TEXT PRIMARY KEY); INSERT INTO t SELECT * FROM p; DROP TABLE p;
      ALTER TABLE t RENAME TO p; PRAGMA foreign_keys=ON;
      """;

  private static List<LintFinding> lint(
      TargetEngine engine, String tool, Map<String, String> files) {
    String server = engine == TargetEngine.POSTGRESQL ? PostgresServer.sharedUrl() : null;
    MigrationFolder folder =
        MigrationFolder.of(files.keySet(), files::get, tool, new JsonFactory());
    return MigrationChecks.lint(
            new MigrationProject(folder, ContractSettings.DEFAULT.on(engine), null, null, ""),
            List.of("files", "safety"),
            () ->
                SqlEngine.find(engine.dialect())
                    .orElseThrow()
                    .scratch(server, ScratchLimits.DEFAULT),
            done -> {})
        .findings()
        .stream()
        .filter(finding -> !finding.rule().id().equals("lock-missing"))
        .toList();
  }

  private static List<LintFinding> lint(
      TargetEngine engine, String tool, String first, String second) {
    return lint(engine, tool, Map.of("0001_a.sql", first, "0002_b.sql", second));
  }

  private static String place(LintFinding finding) {
    return finding.rule().id() + " " + finding.location().file();
  }

  @ParameterizedTest
  @CsvSource({
    "drizzle, COMMIT;, BEGIN;",
    "goose, -- +goose NO TRANSACTION, ''",
    "dbmate, -- migrate:up transaction:false, ''",
    "sqlx, -- no-transaction, ''",
    "sql-migrate, -- +migrate Up notransaction, ''"
  })
  void aToolsTransactionVoidsThePragmaUnlessTheFileOptsOut(
      String tool, String before, String after) {
    List<LintFinding> findings = lint(TargetEngine.SQLITE, tool, FAMILY, REBUILD);
    assertThat(findings)
        .map(ToolBehaviourTest::place)
        .containsExactly("rebuild-cascades 0002_b.sql");
    assertThat(findings.get(0).fix()).contains(before.replace(";", ""));
    assertThat(lint(TargetEngine.SQLITE, tool, FAMILY, before + "\n" + REBUILD + after)).isEmpty();
    assertThat(lint(TargetEngine.SQLITE, tool, FAMILY.replace("ON DELETE CASCADE", ""), REBUILD))
        .map(ToolBehaviourTest::place)
        .containsExactly("sql-error 0002_b.sql");
  }

  @ParameterizedTest
  @ValueSource(strings = {"BEGIN; SELECT 1; COMMIT;", "VACUUM;", "COMMIT;"})
  void whatBreaksAToolsTransactionOnSqliteFails(String sql) {
    assertThat(lint(TargetEngine.SQLITE, "drizzle", FAMILY, sql))
        .map(ToolBehaviourTest::place)
        .containsExactly("sql-error 0002_b.sql");
  }

  @Test
  void gooseNeedsItsOptOutForAConcurrentIndex() {
    String index = "-- +goose Up\nCREATE INDEX CONCURRENTLY i ON c (p_id);";
    assertThat(lint(TargetEngine.POSTGRESQL, null, FAMILY, index))
        .singleElement()
        .extracting(LintFinding::fix)
        .asString()
        .contains("-- +goose NO TRANSACTION");
    assertThat(lint(TargetEngine.POSTGRESQL, null, FAMILY, "-- +goose NO TRANSACTION\n" + index))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "1_a/up.sql, 2_b/up.sql, '', run_in_transaction = false",
    "1_a.up.sql, 2_b.up.sql, SELECT 1;, a file of its own",
    "1_a.sql, 2_b.sql, -- Up Migration, noTransaction",
    "1_a.sql, 2_b.sql, '--liquibase formatted sql\n--changeset a:1', runInTransaction:false"
  })
  void otherToolsRefuseAConcurrentIndexToo(String first, String second, String start, String fix) {
    String index = start + "\nCREATE INDEX CONCURRENTLY i ON c (p_id);";
    assertThat(lint(TargetEngine.POSTGRESQL, null, Map.of(first, FAMILY, second, index)))
        .filteredOn(finding -> finding.rule().id().equals("sql-error"))
        .singleElement()
        .extracting(LintFinding::fix)
        .asString()
        .contains(fix);
  }

  @Test
  void dieselAndGolangMigrateHaveWaysToRunAConcurrentIndex() {
    String index = "CREATE INDEX CONCURRENTLY i ON c (p_id);";
    assertThat(
            lint(TargetEngine.POSTGRESQL, null, Map.of("1_a.up.sql", FAMILY, "2_b.up.sql", index)))
        .isEmpty();
    Map<String, String> diesel =
        Map.of(
            "1_a/up.sql",
            FAMILY,
            "2_b/up.sql",
            index,
            "2_b/metadata.toml",
            "run_in_transaction = false");
    assertThat(lint(TargetEngine.POSTGRESQL, null, diesel)).isEmpty();
  }

  @Test
  void aRoleStatementInABlockDoesNotHideWhatTheRestOfItLoses() {
    String block =
        "DO $$ BEGIN CREATE ROLE tool_app; GRANT SELECT ON c TO tool_reader; DELETE FROM c; END $$";
    assertThat(lint(TargetEngine.POSTGRESQL, null, FAMILY, block))
        .map(ToolBehaviourTest::place)
        .containsExactly("delete-rows 0002_b.sql");
  }

  @Test
  void aWaivedFailureDoesNotAbortTheToolsTransaction() {
    String sql =
        "-- varve:allow sql-error: made elsewhere\nINSERT INTO nowhere VALUES (1);\nDROP TABLE c;";
    assertThat(lint(TargetEngine.POSTGRESQL, "goose", FAMILY, sql))
        .map(ToolBehaviourTest::place)
        .containsExactly("drop-table 0002_b.sql");
  }

  @ParameterizedTest
  @ValueSource(strings = {"BEGIN; %s COMMIT;", "SAVEPOINT s; %s RELEASE s;", "END; %s"})
  void d1RefusesTransactionStatementsAndTheRestIsStillChecked(String form) {
    assertThat(lint(TargetEngine.D1, null, FAMILY, form.formatted(REBUILD)))
        .map(ToolBehaviourTest::place)
        .containsExactly("sql-error 0002_b.sql", "rebuild-cascades 0002_b.sql");
  }

  @Test
  void everyJournalTimeMustPassAllEarlierOnes() {
    String journal =
        """
        {"entries": [{"tag": "0000_a", "when": 9}, {"tag": "0001_b", "when": 5},
          {"tag": "0002_c", "when": 9}, {"tag": "0003_d", "when": 10}]}""";
    Map<String, String> files =
        Map.of(
            "meta/_journal.json",
            journal,
            "0000_a.sql",
            "",
            "0001_b.sql",
            "",
            "0002_c.sql",
            "",
            "0003_d.sql",
            "");
    assertThat(lint(TargetEngine.SQLITE, null, files))
        .map(ToolBehaviourTest::place)
        .containsExactly("journal-order 0001_b.sql", "journal-order 0002_c.sql");
  }

  @ParameterizedTest
  @CsvSource({
    "20170801000000_a/up.sql, 2017-09-01-000000_b/up.sql, 2026-03-05-102030_add_x/up.sql",
    "2017-09-01-000000-0000_a/up.sql, 2017-09-01-000000-0001_b/up.sql, 2026-03-05-102030_add_x/up.sql",
    "2026-03-01-a.sql, 2026-03-02-b.sql, 2026-03-05-add-x.sql",
    "2026-03-05-a.sql, 2026-03-05-b.sql, 2026-03-06-add-x.sql",
    "2026_03_01_090000_b.sql, 2026_03_01_100000_a.sql, 2026_03_05_102030_add_x.sql",
    "20260301_a.sql, 20260301_b.sql, 20260305_add_x.sql",
    "9.do.a.sql, 10.do.b.sql, 11.do.add_x.sql",
    "1700000000000_a.sql, 1700000000001_b.sql, 1772706030000_add_x.sql"
  })
  void namesRunInTheirToolsOrderAndNewFollowsThem(String first, String second, String next) {
    Map<String, String> files =
        Map.of(first, "CREATE TABLE a (id TEXT);", second, "ALTER TABLE a ADD n TEXT;");
    assertThat(lint(TargetEngine.SQLITE, null, files)).isEmpty();
    MigrationFolder folder = MigrationFolder.of(files.keySet(), files::get);
    assertThat(
            NextMigrationFile.of(folder, "add x", Instant.parse("2026-03-05T10:20:30Z"))
                .get(0)
                .name())
        .isEqualTo(next);
  }

  @Test
  void gooseReadsOnlyTheYearOfADateSoThatIsADuplicate() {
    assertThat(
            lint(
                TargetEngine.SQLITE,
                "goose",
                Map.of("2026_03_01_a.sql", "", "2026_03_02_b.sql", "")))
        .map(ToolBehaviourTest::place)
        .containsExactly("sequence-duplicate 2026_03_02_b.sql");
  }

  @Test
  void aLockThatHasOnlyTheYearOfADateStillMatches() {
    MigrationFolder folder = MigrationFolder.of(List.of("2026-03-01-a.sql"), path -> "");
    MigrationLockFile lock =
        new MigrationLockFile(
            "2026  " + MigrationLockFile.hash(folder.migrations().get(0)) + "  2026-03-01-a.sql");
    assertThat(
            MigrationApplier.lockFindings(
                new MigrationProject(folder, ContractSettings.DEFAULT, lock, null, "")))
        .isEmpty();
  }

  @Test
  void anUnknownToolIsRefused() {
    assertThatThrownBy(() -> lint(TargetEngine.SQLITE, "gooze", "", ""))
        .hasMessageContaining("goose");
  }
}
