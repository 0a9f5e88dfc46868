package dev.varve.app.cli.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.app.testing.InProcessCli;
import dev.varve.catalog.Catalog;
import dev.varve.ledger.LedgerEntry;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A store with every kind of key and its backup, as the first release wrote them. Every later
 * release must read them, so they never change: a new format gets a sample of its own.
 */
class Version1Test {
  private static final Path SAMPLE = Path.of("src/test/resources/version-1");

  private static final String ROW_OF_EVERY_TYPE =
      """
      {"id":-1,"flag":true,"big":"-9223372036854775808","huge":"18446744073709551615","real":0.1,"price":"-12.50",\
      "words":"naïve ☕","blob":"AP8=","at":"2026-03-01T09:00:00.000001Z","day":"2026-03-01",\
      "uid":"123e4567-e89b-12d3-a456-426614174000","doc":{"a":[1.50,null]}}""";

  @ParameterizedTest
  @CsvSource({
    "store.db, e7690ea0936979b1ee33a47f811dfcbb9668aa2dc2a60f29e95e42996f5f4527",
    "backup.varve, 67b1b855394c86e103375ef6b061e478800636d83b81b1fff26d5ea5b7c584c1",
    "checkpoint.txt, bc75d19acc1c924dc4ce50aa899a86556f6361ef48a97e168b6d41c548d6f3c2",
    "keys.txt, daa1ef65fb313cb11cbd322b5a18c7f7cd5729cb63de48d680fc1e73985ce120"
  })
  void theSampleIsAsItWasReleased(String file, String sha256) throws Exception {
    byte[] digest =
        MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(SAMPLE.resolve(file)));
    assertThat(HexFormat.of().formatHex(digest)).isEqualTo(sha256);
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.db", "backup.varve"})
  void everythingInItIsReadAndWorkGoesOn(String file, @TempDir Path home) throws IOException {
    InProcessCli cli = new InProcessCli(home);
    if (file.endsWith(".db")) {
      Files.copy(SAMPLE.resolve(file), home.resolve("varve.db"));
    } else {
      cli.ok("store", "import", SAMPLE.resolve(file).toString());
    }
    assertThat(cli.ok("store", "check").out()).contains("tenants 2", "rows 6", "pending events 2");
    assertThat(cli.ok("tenant", "list", "--json").each("tenant"))
        .containsExactly("acme", "default");
    assertThat(cli.ok("record", "get", "--table", "things", "--json", "--", "-1").out().strip())
        .isEqualTo(ROW_OF_EVERY_TYPE);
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
