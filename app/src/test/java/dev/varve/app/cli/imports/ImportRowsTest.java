package dev.varve.app.cli.imports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import dev.varve.encoding.Json;
import dev.varve.records.Row;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImportRowsTest extends ImportFixture {
  private Path database(String sql) throws SQLException {
    Path file = home.resolve("shop");
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + file)) {
      connection.createStatement().executeUpdate(sql);
    }
    return file;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          INTEGER      | 'abc'
          INTEGER      | 1.5
          REAL         | 'NaN'
          NUMERIC(4,2) | 1.005
          VARCHAR(2)   | 'abc'
          TEXT         | x'41'
          TEXT         | CAST(x'e9' AS TEXT)
          BLOB         | 'QQ=='
          BOOLEAN      | 2
          BOOLEAN      | 'true'
          DATETIME     | '2026-01-01 00:00:00.0000001'
          DATETIME     | 1767225600
          DATE         | '2026-01-01 12:00:00'
          JSON         | '{'
          """)
  void aValueThatDoesNotFitIsReportedAndStopsNoOtherRow(String type, String value)
      throws SQLException {
    Path file =
        database(
            "CREATE TABLE t (id INT PRIMARY KEY, v "
                + type
                + "); INSERT INTO t VALUES (7, "
                + value
                + "), (8, NULL)");
    InProcessCli.Result run = varve("catalog", "import", file, "--with-rows");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("row id=7 of table t, column v");
    assertThat(rows("t")).containsExactly(Row.of("id", 8L).with("v", null));
  }

  @Test
  void valuesArriveExactlyAndOnlyChangedRowsAreWrittenAgain() throws SQLException {
    Path file =
        database(
            """
            CREATE TABLE t (n INT, d DECIMAL(9,2), b BOOLEAN, at DATETIME, j JSON, y BLOB, x, s TEXT DEFAULT 'd', g INT AS (n - 1));
            INSERT INTO t VALUES (9223372036854775807, 0.1, 1, 1767225600123, '{"a": 1}', x'00', 1.5, NULL);
            INSERT INTO t (s) VALUES ('other')""");
    succeeds("catalog", "import", file, "--with-rows", "--epoch", "ms");
    assertThat(rows("t").get(0))
        .isEqualTo(
            Row.of("_rowid", 1L)
                .with("n", Long.MAX_VALUE)
                .with("d", new BigDecimal("0.10"))
                .with("b", true)
                .with("at", Instant.parse("2026-01-01T00:00:00.123Z"))
                .with("j", Json.parse("{\"a\":1}"))
                .with("y", new byte[1])
                .with("x", Json.parse("1.5"))
                .with("s", null)
                .with("g", Long.MAX_VALUE - 1));

    long entries = ledgerSize();
    succeeds("catalog", "import", file, "--with-rows", "--epoch", "ms");
    assertThat(ledgerSize()).isEqualTo(entries);

    database("UPDATE t SET s = 'new' WHERE rowid = 2");
    assertThat(succeeds("catalog", "import", file, "--with-rows", "--epoch", "ms", "--json").out())
        .contains("\"rows_written\":1,\"rows_unchanged\":1");
  }

  @Test
  void noRowSilentlyTakesAnothersKey() throws SQLException {
    Path file =
        database(
            "CREATE TABLE t (at DATETIME PRIMARY KEY); INSERT INTO t VALUES ('2026-01-01'), ('2026-01-01 00:00'), (NULL)");
    InProcessCli.Result run = varve("catalog", "import", file, "--with-rows");
    assertThat(run.err()).contains("spelt another way", "it is null");
    assertThat(rows("t")).hasSize(1);
  }

  @Test
  void largeRowsGoInSmallerBatchesAndOneTooLargeIsReported() throws SQLException {
    Path file =
        database(
            """
            CREATE TABLE t (id INTEGER PRIMARY KEY, y BLOB);
            WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 12)
            INSERT INTO t SELECT i, zeroblob(iif(i = 6, 2000000, 500000)) FROM n""");
    assertThat(varve("catalog", "import", file, "--with-rows").err()).contains("id=6 of table t");
    assertThat(rows("t")).hasSize(11);
  }

  @Test
  void sqlThatDrawsRandomValuesWritesNothingTheSecondTime() throws IOException {
    Path script =
        write(
            "m/1_t.sql",
            "CREATE TABLE t (id INT PRIMARY KEY, r INT DEFAULT (random())); INSERT INTO t (id) VALUES (1)");
    succeeds("catalog", "import", script, "--with-rows");
    long entries = ledgerSize();
    assertThat(succeeds("catalog", "import", script, "--with-rows").err()).contains("Kept 1 row");
    succeeds("catalog", "import", script.getParent(), "--with-rows");
    assertThat(ledgerSize()).isEqualTo(entries);
  }

  @ParameterizedTest
  @CsvSource({
    "s, 1767225600",
    "ms, 1767225600000",
    "us, 1767225600000000",
    "ns, 1767225600000000000"
  })
  void anEpochIsSpelledAsForTelemetry(String unit, long count) throws SQLException {
    Path file = database("CREATE TABLE t (at DATETIME); INSERT INTO t VALUES (" + count + ")");
    succeeds("catalog", "import", file, "--with-rows", "--epoch", unit);
    assertThat(rows("t").get(0).get("at")).isEqualTo(Instant.parse("2026-01-01T00:00:00Z"));
  }

  @Test
  void nanosecondsAreNotRoundedAway() throws SQLException {
    Path file =
        database("CREATE TABLE t (at DATETIME); INSERT INTO t VALUES (1767225600000000001)");
    InProcessCli.Result run = varve("catalog", "import", file, "--with-rows", "--epoch", "ns");
    assertThat(run.err()).contains("finer than the microsecond");
    assertThat(rows("t")).isEmpty();
  }
}
