package dev.varve.migrations.internal.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.migrations.spi.MigrationFolder;
import dev.varve.ports.spi.sql.Dialect;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LiquibaseToolTest {
  private static MigrationFolder folder(String elements) {
    Map<String, String> files = new HashMap<>();
    Stream.of("z.sql", "a.sql", "unused.sql", "v/9.sql", "v/10.sql")
        .forEach(path -> files.put(path, ""));
    files.put("changelog-master.xml", "<databaseChangeLog>" + elements + "</databaseChangeLog>");
    files.put(
        "v/more.json",
        "{\"databaseChangeLog\": [{\"include\": {\"file\": \"../a.sql\", \"relativeToChangelogFile\": true}}]}");
    return MigrationFolder.of(files.keySet(), files::get);
  }

  @Test
  void theChangelogGivesTheOrder() {
    MigrationFolder folder =
        folder(
            """
            <changeSet id="1" author="me"><sqlFile path="classpath:db/changelog/z.sql"/>
              <rollback><sqlFile path="unused.sql"/></rollback></changeSet>
            <!-- <include file="unused.sql"/> -->
            <includeAll path="v/" relativeToChangelogFile="true"/>
            <include file="changelog-master.xml"/>""");
    assertThat(folder.migrations())
        .map(MigrationFile::name)
        .containsExactly("z.sql", "v/10.sql", "v/9.sql", "a.sql");
    assertThat(folder.passedOver()).containsExactly("unused.sql");
  }

  @ParameterizedTest
  @CsvSource({
    "<changeSet><createTable/></changeSet>, createTable",
    "<include file=\"gone.sql\"/>, gone.sql",
    "<includeAll path=\"v\" filter=\"x\"/>, filter",
    "<include, Correct its syntax"
  })
  void whatCannotBeFollowedIsRefusedInLiquibasesName(String elements, String why) {
    assertThatThrownBy(() -> folder(elements)).hasMessageContainingAll("Liquibase", why);
  }

  @ParameterizedTest
  @CsvSource({"SQLITE, SELECT 3", "POSTGRESQL, SELECT 2"})
  void changesetsEndStatementsAndRunOnlyOnTheirEngine(Dialect dialect, String own) {
    String text =
        """
        --liquibase formatted sql
        --changeset me:1
        SELECT 1
        --rollback DROP TABLE a;
        --changeset me:2 dbms:oracle,postgresql
        SELECT 2;
        --changeset me:3 dbms:!postgresql
        SELECT 3;
        --changeset me:4 ignore:true
        SELECT 0;
        --changeset me:5 endDelimiter:/
        SELECT 8 / 2
        /
        --ignoreLines:1
        SELECT 0;
        SELECT 5
        /* liquibase rollback
        DROP TABLE a;
        */
        """;
    MigrationFile file = MigrationFolder.of(List.of("a.sql"), path -> text).migrations().get(0);
    assertThat(file.up(dialect).statements())
        .map(SqlStatement::sql)
        .containsExactly("SELECT 1", own, "SELECT 8 / 2", "SELECT 5");
  }

  @Test
  void aMasterInFormattedSqlRunsItsIncludesAndItselfButNoOtherFile() {
    String master = "--liquibase formatted sql\n--include file:z.sql\n--changeset a:1\nSELECT 1;";
    Map<String, String> files =
        Map.of("db.changelog-master.sql", master, "z.sql", "", "old.sql", "");
    MigrationFolder folder = MigrationFolder.of(files.keySet(), files::get);

    assertThat(folder.migrations())
        .map(MigrationFile::name)
        .containsExactly("z.sql", "db.changelog-master.sql");
    assertThat(folder.passedOver()).containsExactly("old.sql");
  }
}
