package dev.varve.app.cli.imports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.testservers.TestCorpus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CatalogExportTest extends ImportFixture {
  /** Each value with its class, so that 1 differs from 1.0 and from '1'. */
  private static List<String> values(Connection sqlite, String query) throws SQLException {
    List<String> values = new ArrayList<>();
    ResultSet rows = sqlite.createStatement().executeQuery(query);
    while (rows.next()) {
      for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
        Object value = rows.getObject(i);
        values.add(value == null ? "null" : value.getClass().getSimpleName() + " " + value);
      }
    }
    return values;
  }

  private static List<String> values(Path file, String query) throws SQLException {
    try (Connection sqlite = DriverManager.getConnection("jdbc:sqlite:" + file)) {
      return values(sqlite, query);
    }
  }

  @Test
  void chinookComesOutWithTheSameRowsAndNoDrift() throws Exception {
    Path script = TestCorpus.path("chinook/Chinook_Sqlite.sql");
    Path export = home.resolve("export.db");
    succeeds("catalog", "import", script, "--with-rows");

    var run = succeeds("catalog", "export", export);
    assertThat(run.out()).contains("11 tables and 15,607 rows");
    assertThat(run.err()).isEmpty();
    succeeds("catalog", "drift", export);
    try (Connection original = DriverManager.getConnection("jdbc:sqlite::memory:")) {
      original.createStatement().executeUpdate(Files.readString(script));
      for (String table : tables()) {
        String query = "SELECT * FROM " + table + " ORDER BY 1, 2";
        assertThat(values(export, query)).as(table).isEqualTo(values(original, query));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"d1-melody-auth", "goose-opencode", "prisma-pingvin-share"})
  void aProjectsTablesComeOutWithNoDrift(String project) {
    succeeds("catalog", "import", TestCorpus.path("sqlite/" + project));

    assertThat(succeeds("catalog", "export", home.resolve("export.db")).err()).isEmpty();
    succeeds("catalog", "drift", home.resolve("export.db"));
  }

  @Test
  void onlyAnEarlierExportIsReplacedAndAFailureLeavesIt() throws Exception {
    Path script = write("t.sql", "CREATE TABLE t (id INT PRIMARY KEY); INSERT INTO t VALUES (1);");
    Path export = home.resolve("out/export.db");
    succeeds("catalog", "import", script, "--with-rows");

    assertThat(varve("catalog", "export", export).err()).contains("directory does not exist");
    Files.createDirectory(export.getParent());
    succeeds("catalog", "export", export);
    succeeds("catalog", "export", export, "--all-tenants");
    assertThat(varve("catalog", "export", export, "--table", "absent").err())
        .contains("no such table");
    assertThat(varve("catalog", "export", export, "--all-tenants", "--tenant", "default").status())
        .isEqualTo(2);

    assertThat(values(export, "SELECT * FROM t")).containsExactly("String default", "Integer 1");
    try (Stream<Path> files = Files.list(export.getParent())) {
      assertThat(files).containsExactly(export);
    }
    for (Path other : List.of(script, home.resolve("store.db"), home)) {
      assertThat(varve("catalog", "export", other).err()).contains("is not an export");
    }
    assertThat(rows("t")).hasSize(1);
  }
}
