package dev.varve.app.cli.imports;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.app.testing.InProcessCli;
import dev.varve.catalog.HistoryEntry;
import dev.varve.catalog.TableInfo;
import dev.varve.records.Query;
import dev.varve.records.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** A store of the test's own, the command line on it, and sources to give it. */
abstract class ImportFixture {
  @TempDir Path home;

  InProcessCli.Result varve(Object... words) {
    return new InProcessCli(home)
        .env("VARVE_STORE", store())
        .run(Stream.of(words).map(Object::toString).toArray(String[]::new));
  }

  InProcessCli.Result succeeds(Object... words) {
    InProcessCli.Result run = varve(words);
    assertThat(run.status()).as(run.err() + run.out()).isZero();
    return run;
  }

  private String store() {
    return "sqlite:" + home.resolve("store.db");
  }

  <T> T tenant(Function<Tenant, T> read) {
    try (Varve varve = Varve.open(store())) {
      return read.apply(varve.tenant("default"));
    }
  }

  List<String> tables() {
    return tenant(t -> t.catalog().list().stream().map(TableInfo::name).toList());
  }

  List<String> notes(String table) {
    return tenant(t -> t.catalog().history(table).stream().map(HistoryEntry::note).toList());
  }

  List<Row> rows(String table) {
    return tenant(t -> t.table(table).query(Query.all()).toList());
  }

  long ledgerSize() {
    return tenant(t -> t.ledger().verify().verified());
  }

  Path write(String name, String text) throws IOException {
    Path file = home.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }
}
