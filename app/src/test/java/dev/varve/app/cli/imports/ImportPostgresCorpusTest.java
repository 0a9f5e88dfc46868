package dev.varve.app.cli.imports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.adapters.postgres.internal.PostgresUrl;
import dev.varve.catalog.TableInfo;
import dev.varve.ports.Randomness;
import dev.varve.schema.Column;
import dev.varve.testservers.PostgresServer;
import dev.varve.testservers.TestCorpus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Public projects' SQL, against what PostgreSQL makes of each whole file by itself. */
class ImportPostgresCorpusTest extends ImportFixture {
  private static final String COLUMNS =
      """
      SELECT table_name || '.' || column_name || ' ' || (is_nullable = 'NO')
      FROM information_schema.columns JOIN information_schema.tables USING (table_schema, table_name)
      WHERE table_schema = 'public' AND table_type = 'BASE TABLE'
      """;

  private final String server = PostgresServer.sharedUrl();

  @Test
  void svixHasTheTablesThatPostgresReports() throws IOException, SQLException {
    Path folder = TestCorpus.path("postgres/svix");
    List<String> scripts = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file :
          files.filter(path -> path.toString().endsWith(".up.sql")).sorted().toList()) {
        scripts.add(Files.readString(file));
      }
    }
    succeeds("catalog", "import", folder, "--dev-url", server);
    assertThat(columns()).isNotEmpty().containsExactlyInAnyOrderElementsOf(reportedAfter(scripts));
    succeeds("catalog", "drift", folder, "--dev-url", server);
  }

  @Test
  void chinookHasTheTablesThatPostgresReports() throws IOException, SQLException {
    Path script = TestCorpus.path("chinook/Chinook_PostgreSql.sql");
    assertThat(succeeds("catalog", "import", script, "--with-rows", "--dev-url", server).out())
        .contains("11 tables, 11 new generations, 15,607 rows written.");
    String insideItsDatabase = Files.readString(script).split("\\\\c chinook;", 2)[1];
    assertThat(columns())
        .containsExactlyInAnyOrderElementsOf(reportedAfter(List.of(insideItsDatabase)));
  }

  private List<String> columns() {
    List<String> columns = new ArrayList<>();
    for (TableInfo table : tenant(t -> t.catalog().list())) {
      for (Column column : table.schema().columns()) {
        columns.add(table.name() + "." + column.name() + " " + column.isNotNull());
      }
    }
    return columns;
  }

  private List<String> reportedAfter(List<String> scripts) throws SQLException {
    PostgresUrl url = PostgresUrl.parse(server);
    String database = "oracle_" + HexFormat.of().toHexDigits(Randomness.system().nextLong());
    try (Connection owner = url.connect();
        Statement outside = owner.createStatement()) {
      outside.execute("CREATE DATABASE " + database + " TEMPLATE template0 ENCODING 'UTF8'");
      try (Connection connection = url.withDatabase(database).connect();
          Statement inside = connection.createStatement()) {
        for (String script : scripts) {
          inside.execute(script);
        }
        List<String> reported = new ArrayList<>();
        ResultSet rows = inside.executeQuery(COLUMNS);
        while (rows.next()) {
          reported.add(rows.getString(1));
        }
        return reported;
      } finally {
        outside.execute("DROP DATABASE " + database);
      }
    }
  }
}
