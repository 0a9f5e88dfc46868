package dev.varve.lint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.schema.ColumnType;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MigrationContractTest {
  @TempDir Path folder;
  private MigrationContract contract;

  @BeforeEach
  void writeMigrations() throws IOException {
    Files.writeString(
        folder.resolve("1_notes.sql"),
        "CREATE TABLE notes (org_id TEXT NOT NULL, id TEXT NOT NULL, fax TEXT, PRIMARY KEY (org_id, id));");
    Files.writeString(
        folder.resolve("2_tidy.sql"),
        "ALTER TABLE notes RENAME id TO note_id;\nALTER TABLE notes DROP fax;");
    contract = MigrationContract.of(folder);
  }

  private static List<String> places(List<MigrationFinding> findings) {
    return findings.stream()
        .map(one -> one.rule().id() + " " + one.file() + ":" + one.line())
        .toList();
  }

  @Test
  void errorsLeaveOutWarningsAndSayWhereAndWhatToDo() {
    MigrationContract safety = contract.only(List.of("safety"));

    assertThat(places(safety.findings()))
        .containsExactly("rename 2_tidy.sql:1", "drop-column 2_tidy.sql:2");
    assertThat(safety.errors())
        .singleElement()
        .asString()
        .startsWith("2_tidy.sql:2: error drop-column: ")
        .contains("fax");
  }

  @Test
  void givenSettingsReplaceThoseOfTheFolder() throws IOException {
    Files.writeString(folder.resolve("varve.toml"), "disable = ['files', 'safety']");

    assertThat(places(contract.errors())).containsExactly("tenant-column 1_notes.sql:1");
    assertThat(places(contract.settings("tenant_column = 'org_id'\ndisable = 'files'").errors()))
        .containsExactly("drop-column 2_tidy.sql:2");
  }

  @Test
  void aWrongFolderRuleOrSettingCannotPass(@TempDir Path empty) {
    assertThatThrownBy(() -> MigrationContract.of(empty).errors())
        .hasMessageContaining("holds no migrations");
    assertThatThrownBy(() -> contract.only(List.of("safty"))).hasMessageContaining("Write safety");
    assertThatThrownBy(() -> contract.settings("tenant_colum = 'x'").errors())
        .hasMessageContaining("Write tenant_column");
    assertThatThrownBy(() -> contract.newOnly().errors()).hasMessageContaining("no branch");
  }

  @Test
  void twoSchemasAreComparedWithNoStore() {
    TableSchema old =
        TableSchema.builder("t")
            .column("id", ColumnType.TEXT)
            .column("fax", ColumnType.TEXT)
            .primaryKey("id")
            .build();
    TableSchema next =
        TableSchema.builder("t").column("id", ColumnType.TEXT).primaryKey("id").build();

    assertThat(MigrationContract.diff(old, next))
        .extracting(SchemaChange::safety)
        .containsExactly(SchemaChange.Safety.BREAKING);
    assertThat(MigrationContract.diff(next, old))
        .extracting(SchemaChange::safety)
        .containsExactly(SchemaChange.Safety.SAFE);
  }
}
