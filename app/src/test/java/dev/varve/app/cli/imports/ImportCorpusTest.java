package dev.varve.app.cli.imports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.records.Row;
import dev.varve.testservers.TestCorpus;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Public projects' SQL, against what SQLite makes of each whole file by itself. */
class ImportCorpusTest extends ImportFixture {
  @Test
  void chinookReadsBackAsSqliteReturnsIt() throws Exception {
    Path script = TestCorpus.path("chinook/Chinook_Sqlite.sql");
    succeeds("catalog", "import", script, "--with-rows");
    assertThat(tables()).hasSize(11);
    int total = 0;
    try (Connection sqlite = DriverManager.getConnection("jdbc:sqlite::memory:")) {
      sqlite.createStatement().executeUpdate(Files.readString(script));
      for (String table : tables()) {
        ResultSet theirs =
            sqlite.createStatement().executeQuery("SELECT * FROM " + table + " ORDER BY 1, 2");
        for (Row row : rows(table)) {
          assertThat(theirs.next()).isTrue();
          assertThat(row.toMap()).hasSize(theirs.getMetaData().getColumnCount());
          for (Map.Entry<String, Object> cell : row.toMap().entrySet()) {
            assertThat(asSqliteText(cell.getValue())).isEqualTo(theirs.getString(cell.getKey()));
          }
          total++;
        }
        assertThat(theirs.next()).isFalse();
      }
    }
    assertThat(total).isEqualTo(15_607);
  }

  private static String asSqliteText(Object value) {
    if (value instanceof Instant time) {
      return time.toString().replace('T', ' ').replace("Z", "");
    }
    return value instanceof BigDecimal number
        ? number.stripTrailingZeros().toPlainString()
        : Objects.toString(value, null);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "d1-melody-auth",
        "d1-open-managed-agents",
        "d1-wildebeest",
        "goose-opencode",
        "prisma-pingvin-share"
      })
  void aFolderHasTheTablesThatSqliteReports(String project) throws IOException, SQLException {
    Path folder = TestCorpus.path("sqlite/" + project);
    Path live = home.resolve("live.db");
    List<String> reported = new ArrayList<>();
    try (Connection sqlite =
            DriverManager.getConnection("jdbc:sqlite:" + live + "?synchronous=off");
        Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(path -> path.toString().endsWith(".sql")).sorted().toList()) {
        sqlite
            .createStatement()
            .executeUpdate(Files.readString(file).replaceFirst("(?s)-- \\+goose Down.*", ""));
      }
      ResultSet names =
          sqlite
              .createStatement()
              .executeQuery(
                  "SELECT name FROM pragma_table_list WHERE type IN ('table', 'virtual') AND name NOT LIKE 'sqlite%'");
      while (names.next()) {
        reported.add(names.getString(1));
      }
    }
    succeeds("catalog", "import", folder);
    assertThat(tables()).containsExactlyInAnyOrderElementsOf(reported);
    succeeds("catalog", "drift", folder);
    succeeds("catalog", "drift", live);
  }

  @Test
  void aBrokenFolderFailsAtItsFile() {
    assertThat(varve("catalog", "import", TestCorpus.path("sqlite/drizzle-rin")).err())
        .contains("0011.sql, line 3: no such column: top");
    assertThat(tables()).isEmpty();
  }
}
