package dev.varve.app.commands.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.app.testing.Cli;
import dev.varve.catalog.Catalog;
import dev.varve.ledger.LedgerEntry;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A store and a backup in format version 1, which every later release must read. Until version 1 is
 * released, {@code VARVE_REMAKE_SAMPLE=1} makes them again.
 */
class Version1Test {
  private static final Path SAMPLE = Path.of("src/test/resources/version-1");

  @BeforeAll
  static void remakeIfAsked(@TempDir Path home) throws IOException {
    if (System.getenv("VARVE_REMAKE_SAMPLE") != null) {
      SampleStore.make(home, SAMPLE);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.db", "backup.varve"})
  void everythingInItIsReadAndWorkGoesOn(String file, @TempDir Path home) throws IOException {
    Cli cli = new Cli(home);
    if (file.endsWith(".db")) {
      Files.copy(SAMPLE.resolve(file), home.resolve("varve.db"));
    } else {
      cli.ok("store", "import", SAMPLE.resolve(file).toString());
    }
    assertThat(cli.ok("store", "check").out()).contains("tenants 2", "rows 6", "pending events 2");
    assertThat(cli.ok("tenant", "list", "--json").each("tenant"))
        .containsExactly("acme", "default");
    assertThat(cli.ok("record", "get", "--table", "things", "--json", "--", "-1").out().strip())
        .isEqualTo(SampleStore.THING);
    assertThat(cli.ok("record", "get", "--table", "things", "--json", "2").each("words"))
        .containsExactly("long ".repeat(20_100));
    assertThat(
            cli.ok(
                    "record",
                    "query",
                    "--table",
                    "clients",
                    "--where",
                    "email=hello@nord.example",
                    "--json")
                .each("credit"))
        .containsExactly("0.00");
    assertThat(cli.ok("catalog", "history", "--table", "clients", "--json").each("fingerprint"))
        .containsExactly("0x65098122dea01a9c", "0xc35e2b2aff1e1654");
    assertThat(cli.ok("telemetry", "verdicts", "--json").each("verdict")).contains("CLEAR", "FLAG");

    cli.ok("telemetry", "ingest", "../examples/boiler.csv", "--subject", "Valve");
    cli.input(
            "{\"id\":\"late\",\"timestamp\":\"2026-03-01T09:07:00Z\",\"subject\":\"boiler\",\"measurement\":{\"celsius\":70}}")
        .ok("telemetry", "ingest", "-");
    cli.ok("ledger", "replay", "--strict");
    try (Varve varve = Varve.open("sqlite:" + home.resolve("varve.db"))) {
      varve.finishBackfills();
      assertThat(varve.tenant("acme").ledger().entries().map(LedgerEntry::eventType))
          .endsWith("BACKFILL_COMPLETED");
      Catalog catalog = varve.tenant("default").catalog();
      TableSchema clients =
          TableSchema.parse(Files.readString(Path.of("../examples/clients-v2.json")));
      catalog.ensure(
          clients.toBuilder().column(Column.of("tier", ColumnType.parse("text"))).build());
    }
    assertThat(cli.ok("record", "get", "--table", "clients", "--json", "c-2").objects().get(0))
        .containsEntry("tier", "gold")
        .containsEntry("active", false);
    assertThat(
            cli.ok(
                    "ledger",
                    "verify",
                    "--json",
                    "--checkpoint",
                    SAMPLE.resolve("checkpoint.txt").toString(),
                    "--public-key",
                    SAMPLE.resolve("keys.txt").toString())
                .each("expired"))
        .containsExactly("40");
    cli.ok("store", "check");
  }
}
