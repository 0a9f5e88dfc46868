package dev.varve.app.cli.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.app.testing.InProcessCli;
import dev.varve.testservers.TestPrerequisite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An audit from the command line, of a ledger whose first 40 entries are past retention. */
class LedgerProofsTest {
  @TempDir Path dir;
  private InProcessCli owner;
  private InProcessCli auditor;
  private String key;

  @BeforeEach
  void fill() throws IOException {
    owner = new InProcessCli(dir.resolve("home"));
    auditor = new InProcessCli(dir.resolve("elsewhere"));
    String store = "sqlite:" + Files.createDirectory(dir.resolve("home")).resolve("varve.db");
    try (Varve past = Varve.builder().time(() -> Instant.EPOCH).open(store)) {
      past.tenants().set("default", Map.of("retention_class", "transient"));
      for (int seq = 3; seq <= 40; seq++) {
        past.tenants().set("default", Map.of("max_clock_skew_seconds", "" + seq));
      }
    }
    owner.input(
        "{\"name\":\"café ☕\",\"columns\":[{\"name\":\"id\",\"type\":\"text\"}],\"primary_key\":[\"id\"]}");
    owner.ok("catalog", "ensure", "-", "--note", "naïve \u2028 \"note\"");
    key = save("key", "ledger", "key");
  }

  private String save(String name, String... command) throws IOException {
    return Files.writeString(dir.resolve(name), owner.ok(command).out()).toString();
  }

  private String edit(String file, UnaryOperator<String> edit) throws IOException {
    return Files.writeString(Path.of(file + ".edited"), edit.apply(Files.readString(Path.of(file))))
        .toString();
  }

  private InProcessCli.Result audit(String... options) {
    List<String> command = new ArrayList<>(List.of("ledger", "verify", "--public-key", key));
    command.addAll(List.of(options));
    return auditor.run(command.toArray(String[]::new));
  }

  @Test
  void anAuditorNeedsNoStoreAndNoSecret() throws IOException {
    String old = save("old", "ledger", "checkpoint");
    assertThat(owner.ok("ledger", "expire").out()).isEqualTo("Expired 40 entries.\n");
    String now = save("now", "ledger", "checkpoint", "--json");
    String export = save("export", "ledger", "export");
    String entry = save("entry", "ledger", "prove", "--seq", "41");
    String growth = save("growth", "ledger", "prove", "--since-size", "41");

    assertThat(audit("--file", export, "--checkpoint", now).out())
        .isEqualTo(
            "The export is intact: 2 entries, after 40 that expired, true to the checkpoint of size 42.\n");
    assertThat(audit("--proof", entry).out())
        .startsWith("The proof is intact: entry 41 is in varve/default/");
    assertThat(audit("--proof", growth, "--checkpoint", old).out())
        .endsWith("only grew since size 41.\n");
    assertThat(
            audit(
                    "--file",
                    edit(export, text -> text.replace("tester", "nobody")),
                    "--checkpoint",
                    now)
                .status())
        .isOne();
    assertThat(audit("--proof", edit(entry, text -> text.replace("tester", "nobody"))).status())
        .isOne();
    assertThat(auditor.refused("ledger", "verify", "--proof", entry))
        .contains("this home has no ledger key");
    assertThat(dir.resolve("elsewhere")).doesNotExist();
  }

  @Test
  void theHomeVerifiesOldCheckpointsAfterRotationAndTheStoreHoldsNoPrivateKey() throws IOException {
    String old = save("old", "ledger", "checkpoint");
    String next = save("next", "ledger", "key", "--rotate");
    owner.ok("ledger", "verify", "--checkpoint", old);
    owner.ok(
        "ledger",
        "verify",
        "--checkpoint",
        old,
        "--public-key",
        save("all", "ledger", "key", "--all"));
    assertThat(owner.run("ledger", "verify", "--checkpoint", old, "--public-key", next).status())
        .isOne();

    String database = HexFormat.of().formatHex(Files.readAllBytes(dir.resolve("home/varve.db")));
    try (Stream<Path> files = Files.list(dir.resolve("home/ledger-keys"))) {
      assertThat(files.toList())
          .hasSize(2)
          .allSatisfy(
              file -> {
                String pkcs8 =
                    HexFormat.of()
                        .formatHex(Base64.getDecoder().decode(Files.readAllLines(file).get(1)));
                assertThat(database)
                    .contains(file.getFileName().toString().replace(".pem", ""))
                    .doesNotContain(pkcs8.substring(pkcs8.length() - 64));
                assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                    .isEqualTo("rw-------");
              });
    }
  }

  @Test
  void namesTheFileThatIsNotWhatItShouldBe() throws IOException {
    String note = save("note", "ledger", "checkpoint");
    assertThat(owner.refused("ledger", "verify", "--checkpoint", key))
        .contains(key + ": Cannot read the checkpoint");
    assertThat(owner.refused("ledger", "verify", "--proof", note))
        .contains(note + ": Cannot read the proof");
    assertThat(owner.refused("ledger", "verify", "--file", note))
        .contains(note + ": Cannot read the export");
    assertThat(owner.refused("ledger", "prove")).contains("either --seq or --since-size");
  }

  @Test
  void aProgramInAnotherLanguageAgrees() throws Exception {
    for (int round = 0; round < 2; round++) {
      String note = save("note", "ledger", "checkpoint");
      String export = save("export", "ledger", "export");
      assertThat(node(export, note)).isZero();
      assertThat(node(edit(export, text -> text.replace("tester", "nobody")), note)).isOne();
      assertThat(node(export, edit(note, text -> text.replace("default", "another")))).isOne();
      owner.ok("ledger", "expire");
    }
  }

  @Test
  void thatProgramChecksTheProofOfARow() throws Exception {
    owner
        .input(
            """
            {"name": "people", "audit": "versions", "primary_key": ["id"], "columns": [
              {"name": "id", "type": "int64"}, {"name": "né", "type": "text"}, {"name": "10", "type": "bool"},
              {"name": "9", "type": "float64"}, {"name": "doc", "type": "json"}, {"name": "none", "type": "date"}]}""")
        .ok("catalog", "ensure", "-");
    owner
        .input(
            """
            {"id": 9007199254740993, "né": "a\\u0001\\"😀", "10": true, "9": 1e21, "doc": {"b": 1.50, "a": []}}""")
        .ok("record", "put", "--table", "people", "-");
    String written =
        owner
            .ok("record", "history", "--table", "people", "9007199254740993", "--json")
            .each("seq")
            .get(0)
            .toString();
    owner.ok("record", "delete", "--table", "people", "9007199254740993");
    String note = save("note", "ledger", "checkpoint");
    String row =
        save("row", "record", "prove", "--table", "people", "9007199254740993", "--as-of", written);
    String deletion = save("deletion", "record", "prove", "--table", "people", "9007199254740993");

    assertThat(List.of(node(row, note), node(deletion, note))).containsOnly(0);
    assertThat(node(edit(row, text -> text.replace("\"10\":true", "\"10\":false")), note)).isOne();
    assertThat(node(edit(deletion, text -> text.replace("tester", "nobody")), note)).isOne();
  }

  private int node(String export, String note) throws IOException, InterruptedException {
    Path program = Path.of("../examples/verify-ledger.mjs");
    assertThat(program).exists();
    String node = TestPrerequisite.NPM.program("node").toString();
    return new ProcessBuilder(node, program.toString(), export, note, key)
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start()
        .waitFor();
  }
}
