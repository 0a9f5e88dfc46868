package dev.varve.migrations.internal.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonFactory;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.migrations.spi.MigrationFolder;
import dev.varve.ports.spi.sql.Dialect;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UndoDetectorTest {
  private static List<String> run(Map<String, String> files, String tool) {
    MigrationFolder folder =
        MigrationFolder.of(files.keySet(), files::get, tool, new JsonFactory());
    folder.requireOnlyUp(Dialect.SQLITE);
    return folder.migrations().stream()
        .flatMap(migration -> migration.up(Dialect.SQLITE).statements().stream())
        .map(SqlStatement::sql)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-- Up Migration\nSELECT 1;\n-- Down Migration\nSELECT 2;",
        "---- down migration ----\nSELECT 2;\n--up  MIGRATION\nSELECT 1",
        "SELECT 0;\n-- Up Migration\nSELECT 1;",
        "-- +migrate Up\nSELECT 1;\n-- +migrate Down\nSELECT 2;",
        "SELECT 1;\n-- migrate:down\nSELECT 2;"
      })
  void onlyTheUpSectionOfAKnownToolRuns(String text) {
    assertThat(run(Map.of("1_a.sql", text), null)).containsExactly("SELECT 1");
    assertThat(script(text).up(Dialect.SQLITE).statements())
        .map(SqlStatement::sql)
        .containsExactly("SELECT 1");
  }

  @ParameterizedTest
  @CsvSource({
    "001.do.a.sql, 001.undo.a.sql",
    "1.do.sql, 1.undo.sql",
    "1_a.sql, 1_a.rollback.sql",
    "1_a.sql, 1.undo.a.sql"
  })
  void aKnownUndoFileNeverRunsWhateverToolIsNamed(String up, String undo) {
    Map<String, String> files = Map.of(up, "SELECT 1", undo, "SELECT 2");
    assertThat(run(files, null)).containsExactly("SELECT 1");
    assertThat(run(files, "plain")).containsExactly("SELECT 1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-- Down",
        "-- ==== ROLLBACK ====",
        "-- //@UNDO",
        "-- !Downs",
        "/* down */",
        "-- Down Migration",
        "---- create above / drop below ----",
        "-- DOWN (rollback)"
      })
  void aDownHeadingOfAnUnknownToolIsRefusedUntilTheToolIsNamed(String heading) {
    Map<String, String> files =
        Map.of("1_a.sql", "SELECT 1;\n" + heading + "\n-- Removes it.\nSELECT 2;");
    assertThatThrownBy(() -> run(files, null))
        .hasMessageContainingAll("1_a.sql", "line 2", "--tool numbered");
    assertThat(run(files, "numbered")).containsExactly("SELECT 1", "SELECT 2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-- Rollback:\n--   DROP TABLE a;\nSELECT 1;",
        "-- Rollback\n-- Restore the backup.\nSELECT 1;",
        "SELECT 1;\n-- Down\n-- DROP TABLE a;",
        "-- Round the prices down\nSELECT 1;",
        "SELECT /* down */ 1;",
        "SELECT '\n-- Down\n';"
      })
  void aNoteAboutRollingBackIsNoDownSection(String text) {
    assertThat(run(Map.of("1_a.sql", text), null)).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({
    "1_a_up.sql, 1_a_down.sql",
    "1_a.sql, 1-a-revert.sql",
    "1_a.sql, 1_undo.sql",
    "a.sql, rollback_a.sql",
    "a.sql, undo.sql"
  })
  void aSuspectedUndoFileIsRefused(String up, String undo) {
    assertThatThrownBy(() -> run(Map.of(up, "", undo, ""), null))
        .hasMessageContainingAll(undo, "undo file");
  }

  @Test
  void anUpMarkerAloneDoesNotProveTheTool() {
    assertThatThrownBy(
            () ->
                run(Map.of("1_a.sql", "-- Up migration\nSELECT 1;\n-- Rollback\nSELECT 2;"), null))
        .hasMessageContaining("line 3 seems to start a down section");
  }

  @Test
  void aMigrationWithItsOwnNumberMayRevertAnother() {
    assertThat(
            run(
                Map.of(
                    "1_a.sql",
                    "SELECT 1",
                    "2_revert_a.sql",
                    "SELECT 2",
                    "3_scale_down.sql",
                    "SELECT 3"),
                null))
        .hasSize(3);
  }

  private static MigrationFile script(String text) {
    MigrationFolder alone = MigrationFolder.ofScript("a.sql", text, null);
    alone.requireOnlyUp(Dialect.SQLITE);
    return alone.migrations().get(0);
  }
}
