package dev.varve.adapters.sqlite.internal.inspect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.MalformedText;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlEngine;
import dev.varve.ports.spi.sql.SqlEngine.Access;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SqliteEngineTest {
  @TempDir Path folder;

  private SqlDatabase open(Access access) {
    String file = folder.resolve("my shop?mode=memory#%20.db").toString();
    return SqlEngine.find(Dialect.SQLITE).orElseThrow().open(file, access);
  }

  @ParameterizedTest
  @ValueSource(strings = {"wal", "delete"})
  void aSnapshotStaysStillAndLetsTheApplicationWrite(String journal) {
    try (SqlDatabase application = open(Access.WRITE)) {
      application.execute("PRAGMA page_size = 8192");
      application.execute("PRAGMA encoding = 'UTF-16le'");
      application.execute("PRAGMA journal_mode = " + journal);
      application.execute("CREATE TABLE t (rowid)");
      application.execute("INSERT INTO t VALUES ('\uFFFDé')");
      try (SqlDatabase snapshot = open(Access.SNAPSHOT)) {
        application.execute("INSERT INTO t VALUES ('later')");
        List<List<Object>> rows = new ArrayList<>();
        snapshot.scan(snapshot.tables().get(0), rows::add);
        assertThat(rows).containsExactly(List.of("\uFFFDé", 1L));
        assertThatThrownBy(() -> snapshot.execute("DELETE FROM t"))
            .hasMessageContaining("readonly");
      }
    }
  }

  @Test
  void reportsDeclaredTypesAndRealNullability() {
    try (SqlDatabase database = open(Access.WRITE)) {
      database.execute("CREATE TABLE a (id INTEGER PRIMARY KEY AUTOINCREMENT)");
      database.execute("CREATE TABLE b (id varchar(9) PRIMARY KEY)");
      database.execute("CREATE TABLE c (id TEXT PRIMARY KEY) WITHOUT ROWID");
      database.execute("CREATE VIRTUAL TABLE d USING fts5(body)");
      database.execute("CREATE VIEW e AS SELECT 1");
      assertThat(database.tables())
          .map(
              t ->
                  t.name()
                      + t.columns().stream()
                          .map(c -> c.declaredType() + " " + c.notNull())
                          .toList())
          .containsExactly("a[INTEGER true]", "b[varchar(9) false]", "c[TEXT true]", "d[ false]");
    }
  }

  @Test
  void doesNotMendTextThatIsNotUtf8() {
    try (SqlDatabase database = open(Access.WRITE)) {
      assertThat(database.query("SELECT CAST(x'41e9' AS TEXT), x''").get(0))
          .containsExactly(new MalformedText("41e9"), new byte[0]);
    }
  }

  @Test
  void readingMakesNoFile() {
    assertThatThrownBy(() -> open(Access.READ)).isInstanceOf(SqlDatabaseException.class);
    assertThat(folder).isEmptyDirectory();
  }
}
