package dev.varve.migrations.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.migrations.spi.FolderLayout;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.migrations.spi.MigrationFolder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MigrationFolderTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          NUMBERED | 2_b.sql 2_c.sql 10_scale_down.sql                   | .1_a.sql README.md          |
          FLYWAY   | V1__a.sql V1_2__b.sql x/V1.10__c.sql V9__d.sql V10__e.sql R__v.sql | U9__d.sql B9__f.sql |
          FLYWAY   | B9__base.sql V10__e.sql                             | B2__old.sql                 |
          PAIRS    | 9_a.up.sql 10_b.up.sql                              | 9_a.down.sql 10_b.down.sql  |
          GOOSE    | 9_a.sql 10_b.sql                                    | 11_c.go                     | -- +goose Up
          DBMATE   | 10_b.sql 9_a.sql                                    | schema.sql                  | -- migrate:up
          PRISMA   | 0_init/migration.sql 2022_a/migration.sql           | migration_lock.toml         |
          DIESEL   | 2020-01-01_a/up.sql                                 | 2020-01-01_a/down.sql       |
          DRIZZLE  | 0000.sql 0001.sql                                   | LICENSE                     | --> statement-breakpoint
          PLAIN    | a.sql b.SQL                                         | down.sql                    |
          """)
  void runsWhatItsToolWouldInItsOrder(FolderLayout layout, String run, String others, String text) {
    List<String> paths = new ArrayList<>(List.of((run + " " + others).split(" ", -1)));
    Collections.reverse(paths);
    MigrationFolder folder = MigrationFolder.of(paths, path -> text == null ? "" : text);
    assertThat(folder.layout()).isEqualTo(layout);
    assertThat(folder.migrations()).map(MigrationFile::name).containsExactly(run.split(" ", -1));
  }

  @Test
  void drizzlesJournalDecides() {
    UnaryOperator<String> read = path -> "{\"entries\": [{\"tag\": \"1_b\"}, {\"tag\": \"0_a\"}]}";
    MigrationFolder folder =
        MigrationFolder.of(List.of("0_a.sql", "1_b.sql", "2_c.sql", "meta/_journal.json"), read);
    assertThat(folder.migrations()).map(MigrationFile::name).containsExactly("1_b.sql", "0_a.sql");
    assertThat(folder.passedOver()).containsExactly("2_c.sql");
    assertThatThrownBy(() -> MigrationFolder.of(List.of("0_a.sql", "meta/_journal.json"), read))
        .hasMessageContaining("\"1_b.sql\", which is missing");
  }
}
