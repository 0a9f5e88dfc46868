package dev.varve.app.cli.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import dev.varve.encoding.spi.Hash;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A store of format 2 and its backup. Every later release must read them, so they never change.
 * They hold a {@code versions} table with an expired, an erased, a deleted and a large row, and a
 * {@code private} table with a parked event and an idempotency key's result.
 */
class Version2Test {
  private static final Path SAMPLE = Path.of("src/test/resources/version-2");

  private static String sample(String file) {
    return SAMPLE.resolve(file).toString();
  }

  @ParameterizedTest
  @CsvSource({
    "store.db, 1ba13ea0681d642527af7fe1fe2bf16740a032655aaa62cace00077f16a1b10c",
    "backup.varve, 0c74f81c541bf7d15ff840fb1c6361087f4e03c602681633c93312cecd4b7840",
    "ann.proof, 30c474248f7f4be858db8e2bf9f67ba97237bf0768a0da878b4444b701490697",
    "checkpoint.txt, 29deef6b19d436e918247e7449d04c784df897ae9333e09fd418b972ea22e042",
    "keys.txt, d3bd0f6c541935485f6f9d6286ebe62e834bcb92f2e450be9d0a58aaa6eb997f"
  })
  void theSampleIsAsItWasFirstWritten(String file, String sha256) throws IOException {
    assertThat(Hash.of(Files.readAllBytes(SAMPLE.resolve(file)))).hasToString(sha256);
  }

  @ParameterizedTest
  @ValueSource(strings = {"store.db", "backup.varve"})
  void everythingInItIsReadAndWorkGoesOn(String file, @TempDir Path home) throws IOException {
    InProcessCli cli = new InProcessCli(home);
    if (file.endsWith(".db")) {
      Files.copy(SAMPLE.resolve(file), home.resolve("varve.db"));
    } else {
      cli.ok("store", "import", sample(file));
    }
    String[] check = {
      "store", "check", "--checkpoint", sample("checkpoint.txt"), "--public-key", sample("keys.txt")
    };

    assertThat(cli.ok(check).out()).contains("rows 4", "versions 5");
    InProcessCli.Result history = cli.ok("record", "history", "--table", "people", "ann", "--json");
    assertThat(history.each("actor")).containsExactly("alice", "bob");
    assertThat(history.objects().get(1)).containsEntry("before", Map.of("town", "Oslo"));
    assertThat(
            cli.ok(
                    "record",
                    "get",
                    "--table",
                    "people",
                    "ann",
                    "--as-of",
                    history.each("seq").get(0),
                    "--json")
                .each("town"))
        .containsExactly("Oslo");
    assertThat(cli.ok("record", "changes").each("type"))
        .containsExactly("insert", "insert", "insert", "update", "delete", "erase");
    assertThat(cli.refused("record", "changes", "--from", "1")).contains("fallen behind retention");
    cli.ok("ledger", "verify", "--proof", sample("ann.proof"), "--public-key", sample("keys.txt"));

    assertThat(cli.ok("record", "erase", "--table", "sessions", "s-1", "--json").out())
        .contains("\"parked_events\":1", "\"idempotent_results\":1");
    assertThat(cli.ok("record", "erase", "--table", "people", "large", "--json").each("versions"))
        .containsExactly("1");
    cli.input("{\"id\": \"old\", \"town\": \"Bergen\"}")
        .ok("record", "put", "--table", "people", "-");
    cli.ok(check);
  }
}
