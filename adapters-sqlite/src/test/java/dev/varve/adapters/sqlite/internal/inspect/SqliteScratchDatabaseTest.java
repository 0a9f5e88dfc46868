package dev.varve.adapters.sqlite.internal.inspect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The adapter alone, with no screening of statements before it. */
class SqliteScratchDatabaseTest {
  private static final String ENDLESS =
      "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) ";

  @TempDir Path folder;

  private static SqlDatabase scratch(int seconds) {
    return new SqliteEngine()
        .scratch(null, new ScratchLimits(Duration.ofSeconds(seconds), 16 << 20));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ATTACH 'FILE' AS other",
        "/* */ attach database 'file:' || 'FILE' AS other",
        "VACUUM INTO 'FILE'",
        "VACUUM main INTO 'FILE'",
        "backup to FILE",
        "restore from FILE",
        "SELECT load_extension('FILE')",
        "PRAGMA temp_store_directory = 'FOLDER'",
        "; -- x\n EXPLAIN PRAGMA main.\"TEMP_STORE_DIRECTORY\"('FOLDER')",
        "SELECT replicate('x', 10)"
      })
  void refusesWhatReachesOutside(String statement) {
    String sql = statement.replace("FILE", folder + "/x.db").replace("FOLDER", folder.toString());
    try (SqlDatabase database = scratch(30)) {
      database.execute("CREATE TABLE t (a)");
      assertThatThrownBy(() -> database.execute(sql)).isInstanceOf(SqlDatabaseException.class);
    }
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void theDriversFunctionsAreOutOfReachButTheirNamesAreFree() {
    try (SqlDatabase database = scratch(30)) {
      database.execute("PRAGMA trusted_schema = ON");
      database.execute("CREATE TABLE replicate (padl DEFAULT 'padr(1, 2)')");
      database.execute("CREATE VIEW v AS SELECT padl('x', 10)");
      assertThatThrownBy(() -> database.query("SELECT * FROM v"))
          .hasMessageContaining("unsafe use");
    }
  }

  @Test
  void stopsAnEndlessStatement() {
    try (SqlDatabase database = scratch(1)) {
      assertThatThrownBy(() -> database.execute(ENDLESS + "SELECT count(*) FROM n"))
          .hasMessage("the SQL ran past the cap of 1 s");
      assertThatThrownBy(database::tables).isInstanceOf(SqlDatabaseException.class);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CREATE TABLE t AS " + ENDLESS + "SELECT zeroblob(100000) FROM n",
        "CREATE TEMP TABLE t AS " + ENDLESS + "SELECT zeroblob(100000) FROM n",
        ENDLESS + "SELECT i, printf('%100000d', i) FROM n ORDER BY -i"
      })
  void stopsAStatementThatFillsMemoryWhateverItsPragmasSay(String statement) {
    try (SqlDatabase database = scratch(60)) {
      database.execute("PRAGMA max_page_count = 1000000000");
      database.execute("PRAGMA temp_store = FILE");
      assertThatThrownBy(() -> database.execute(statement))
          .hasMessage("the SQL went past the cap of 16 MiB of memory");
    }
  }

  @Test
  void tellsTheStateOfItsConnection() {
    try (SqlDatabase database = scratch(30)) {
      assertThat(database.enforcesForeignKeys()).isFalse();
      database.execute("PRAGMA foreign_keys = ON");
      assertThat(database.inTransaction()).isFalse();
      database.execute("BEGIN");
      database.execute("PRAGMA foreign_keys = OFF");
      assertThat(database.tables()).isEmpty();
      assertThat(database.inTransaction()).isTrue();
      assertThat(database.enforcesForeignKeys()).isTrue();
    }
  }

  @Test
  void goesOnAfterAReaderGivesUp() {
    try (SqlDatabase database = scratch(30)) {
      assertThatThrownBy(
              () ->
                  database.forEachRow(
                      ENDLESS + "SELECT i FROM n",
                      List.of(),
                      row -> {
                        throw new IllegalStateException("enough");
                      }))
          .hasMessage("enough");
      assertThat(database.query("SELECT ? + 1, ?", 1, "a\0b")).containsExactly(List.of(2L, "a\0b"));
    }
  }
}
