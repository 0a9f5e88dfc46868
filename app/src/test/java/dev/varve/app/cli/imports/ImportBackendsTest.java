package dev.varve.app.cli.imports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.app.testing.TestBackend;
import dev.varve.catalog.TableInfo;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.schema.Fingerprint;
import dev.varve.testservers.TestCorpus;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One import into each backend. {@link ImportCorpusTest} holds SQLite's rows to their source. */
class ImportBackendsTest extends ImportFixture {
  private record Contents(Fingerprint fingerprint, List<Row> rows) {}

  private static Map<String, Contents> inSqlite;

  @ParameterizedTest
  @EnumSource(names = {"POSTGRESQL", "FOUNDATIONDB"})
  void chinookHasTheFingerprintsAndRowsThatItHasInSqlite(TestBackend backend) {
    Map<String, Contents> found = chinookIn(backend);
    if (inSqlite == null) {
      inSqlite = chinookIn(TestBackend.SQLITE);
    }
    assertThat(found.values().stream().mapToInt(table -> table.rows().size()).sum())
        .isEqualTo(15_607);
    assertThat(found.keySet()).hasSize(11).isEqualTo(inSqlite.keySet());
    found.forEach(
        (table, contents) -> assertThat(contents).as(table).isEqualTo(inSqlite.get(table)));
  }

  private Map<String, Contents> chinookIn(TestBackend backend) {
    Path script = TestCorpus.path("chinook/Chinook_Sqlite.sql");
    try (TestBackend.EmptyStore store = backend.emptyStore(home)) {
      succeeds("catalog", "import", script, "--with-rows", "--store", store.url());
      succeeds("ledger", "verify", "--store", store.url());
      try (Varve varve = Varve.open(store.url())) {
        Tenant tenant = varve.tenant("default");
        Map<String, Contents> tables = new TreeMap<>();
        for (TableInfo table : tenant.catalog().list()) {
          List<Row> rows = tenant.table(table.name()).query(Query.all()).toList();
          tables.put(table.name(), new Contents(table.fingerprint(), rows));
        }
        return tables;
      }
    }
  }
}
