package dev.varve.app.cli.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OldClientCommandsTest {
  private static final String OLD = "0x65098122dea01a9c";
  private static final String CHECKED =
      """
      {"name": "t", "primary_key": ["id"], "columns": [{"name": "id", "type": "int32"}], "checks": ["id > 0"]}""";

  @TempDir Path dir;
  private InProcessCli cli;

  @BeforeEach
  void start() {
    cli = new InProcessCli(dir.resolve("home"));
  }

  @Test
  void aStaleSchemasFingerprintReadsItsOwnColumnsAndKeepsTheOthers() {
    cli.ok("catalog", "ensure", "../examples/clients-v2.json");
    cli.input("{\"id\": \"c\", \"name\": \"n\", \"credit\": 5}")
        .ok("record", "put", "--table", "clients", "-");
    assertThat(cli.refused("record", "get", "--table", "clients", "c", "--fingerprint", OLD))
        .contains("never had");

    assertThat(cli.ok("catalog", "ensure", "../examples/clients.json", "--json").objects().get(0))
        .containsEntry("outcome", "stale")
        .containsEntry("declared_fingerprint", OLD);
    cli.input("{\"id\": \"c\", \"name\": \"m\"}")
        .ok("record", "put", "--table", "clients", "-", "--fingerprint", OLD);

    assertThat(
            cli.ok("record", "query", "--table", "clients", "--fingerprint", OLD, "--json").out())
        .contains("\"m\"")
        .doesNotContain("credit");
    assertThat(cli.ok("record", "get", "--table", "clients", "c", "--json").each("credit"))
        .containsExactly("5.00");
  }

  @Test
  void aRuleThatIsOnlyRecordedIsWarnedOfWhereverItIsDeclared() throws IOException {
    Path script =
        Files.writeString(
            dir.resolve("u.sql"), "create table u (id integer primary key check (id > 0));");

    assertThat(cli.input(CHECKED).ok("catalog", "ensure", "-").err())
        .contains("warning", "not enforced");
    assertThat(cli.input(CHECKED).ok("catalog", "ensure", "-", "--json").out())
        .contains("not enforced");
    assertThat(cli.input(CHECKED).ok("catalog", "ensure", "-", "--all-tenants").err())
        .containsOnlyOnce("not enforced");
    assertThat(cli.ok("catalog", "import", script.toString()).err())
        .contains("warning", "not enforced");
    assertThat(cli.ok("catalog", "import", script.toString(), "--json").out())
        .contains("not enforced");
  }
}
