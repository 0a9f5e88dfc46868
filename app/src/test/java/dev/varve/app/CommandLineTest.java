package dev.varve.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import dev.varve.app.testing.SampleSchemas;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandLineTest {
  @TempDir Path home;
  private InProcessCli cli;

  @BeforeEach
  void start() {
    cli = new InProcessCli(home);
  }

  @Test
  void everyCommandsHelpHasAnExampleOfItself() {
    assertThat(CommandRegistry.all().paths())
        .contains(List.of("catalog", "ensure"), List.of("serve"));
    for (List<String> words : CommandRegistry.all().paths()) {
      String help =
          cli.ok(Stream.concat(words.stream(), Stream.of("--help")).toArray(String[]::new)).out();
      assertThat(help).contains("--tenant", "Example:");
      assertThat(help.substring(help.indexOf("Example:")))
          .contains("varve " + String.join(" ", words));
      assertThat(cli.ok(words.get(0), "--help").out().split("Example:", -1)[1])
          .contains("varve " + String.join(" ", words));
      Pattern.compile("varve " + String.join(" ", words) + "[^|>\\n]*")
          .matcher(help.split("Example:", -1)[1])
          .results()
          .flatMap(example -> Pattern.compile("(?<= )--[a-z-]+").matcher(example.group()).results())
          .forEach(flag -> assertThat(help.split("Example:", -1)[0]).contains(flag.group()));
    }
    assertThat(home).isEmptyDirectory();
  }

  @Test
  void misspeltCommandsFlagsAndSettingsGetASuggestion() throws IOException {
    assertThat(cli.refused("catlog", "list")).contains("Did you mean catalog");
    assertThat(cli.refused("catalog", "histroy")).contains("Did you mean history");
    assertThat(cli.refused("catalog", "list", "--jsno")).contains("--json");
    assertThat(cli.refused("catalog", "lsit")).contains("Did you mean list");
    assertThat(cli.refused("ensure", "a.json")).contains("Did you mean varve catalog ensure");
    assertThat(cli.refused("catalog", "history", "--tabel", "t")).contains("Did you mean --table");
    assertThat(cli.refused("catalog", "list", "--tokn", "s3cret"))
        .contains("--token")
        .doesNotContain("s3cret");
    assertThat(cli.refused("tenant", "set", "default", "max_tabels=1")).contains("max_tables");
    assertThat(cli.refused("catalog")).contains("ensure", "history");
    Files.writeString(home.resolve("config.toml"), "\ntenat = \"acme\"\n");
    assertThat(cli.refused("catalog", "list")).contains("line 2", "Write tenant");
  }

  @Test
  void flagsBeatTheEnvironmentWhichBeatsTheConfigFile() throws IOException {
    Stream.of("file", "env", "flag").forEach(name -> cli.ok("tenant", "create", name));
    assertThat(tenantOf("token", "issue", "--json")).isEqualTo("default");
    Files.writeString(home.resolve("config.toml"), "\ufefftenant = \"file\"\r\n");
    assertThat(tenantOf("token", "issue", "--json")).isEqualTo("file");
    cli.env("VARVE_TENANT", "env");
    assertThat(tenantOf("token", "issue", "--json")).isEqualTo("env");
    assertThat(tenantOf("token", "issue", "--json", "--tenant", "flag")).isEqualTo("flag");
    assertThat(tenantOf("--tenant", "flag", "token", "--json", "issue")).isEqualTo("flag");
  }

  private String tenantOf(String... args) {
    return cli.ok(args).each("tenant").get(0);
  }

  @Test
  void aStoreThatFailsIsStatusThreeWithATraceOnlyWhenAsked() throws IOException {
    Files.writeString(home.resolve("varve.db"), "not a database ".repeat(100));
    InProcessCli.Result quiet = cli.run("tenant", "list");
    assertThat(quiet.status()).isEqualTo(3);
    assertThat(quiet.err().lines()).singleElement().asString().startsWith("error: Cannot");
    assertThat(cli.run("tenant", "list", "--debug").err()).contains("at dev.varve");
  }

  @Test
  void aPasswordIsNeverPrinted() {
    String url = "nosuch://ops:hunter2@localhost/db";
    assertThat(cli.refused("tenant", "list", "--store", url)).doesNotContain("hunter2");
    assertThat(cli.refused("tenant", "list", "--stor", url)).doesNotContain("hunter2");
  }

  @Test
  void historyShowsWhoChangedWhatAndMarksARollback() {
    cli.input(SampleSchemas.NOTES).ok("catalog", "ensure", "-");
    assertThat(cli.ok("catalog", "ensure", "-", "--json").each("outcome"))
        .containsExactly("unchanged");
    cli.input(SampleSchemas.NOTES_WITH_STARS).ok("catalog", "ensure", "-", "--note", "Stars");
    assertThat(cli.input(SampleSchemas.NOTES).refused("catalog", "ensure", "-"))
        .contains("--allow-breaking");
    assertThat(cli.ok("catalog", "ensure", "-", "--allow-breaking", "--dry-run").out())
        .startsWith("Would change");
    cli.ok("catalog", "ensure", "-", "--allow-breaking");

    InProcessCli.Result history = cli.ok("catalog", "history", "--table", "notes", "--json");
    assertThat(history.each("rollback_of")).containsExactly("null", "null", "1");
    assertThat(history.each("note")).containsExactly("null", "Stars", "null");
    assertThat(history.each("migrated_by")).containsOnly("tester");
    assertThat(cli.ok("catalog", "history", "--table", "notes").out()).contains("(rollback to 1)");
    assertThat(generations("--since", "2", "--desc")).containsExactly("3", "2");
    assertThat(generations("--since", "7d", "--limit", "1")).containsExactly("1");
    assertThat(generations("--since", history.each("fingerprint").get(1))).containsExactly("3");
    assertThat(cli.refused("catalog", "history", "--table", "notes", "--since", "soon"))
        .contains("7d");
    assertThat(cli.ok("catalog", "diff", "--table", "notes").out()).contains("breaking", "stars");

    assertThat(
            cli.run("catalog", "check", "--table", "notes", "--fingerprint", "0x" + "0".repeat(16))
                .status())
        .isEqualTo(1);
    assertThat(cli.refused("catalog", "prune", "--table", "notes")).contains("--keep-last");
    assertThat(
            cli.ok("catalog", "prune", "--table", "notes", "--keep-last", "1", "--json")
                .each("pruned"))
        .containsExactly("2");
    cli.ok("catalog", "drop", "--table", "notes");
    assertThat(cli.ok("catalog", "list", "--json").out()).isEmpty();
    assertThat(generations()).containsExactly("3");
  }

  private List<String> generations(String... more) {
    Stream<String> args = Stream.of("catalog", "history", "--table", "notes", "--json");
    return cli.ok(Stream.concat(args, Stream.of(more)).toArray(String[]::new)).each("generation");
  }

  @Test
  void tablesAlignWideTextAndSpellOutControlCharacters() {
    cli.input(SampleSchemas.NOTES).ok("catalog", "ensure", "-");
    cli.input("{\"id\": \"日本語\", \"body\": \"\\u001b[2J\\n\\u009b\"} {\"id\": \"@a\"}")
        .ok("record", "put", "--table", "notes", "-");
    assertThat(cli.ok("record", "query", "--table", "notes").out().lines())
        .containsExactly("id      body", "@a      NULL", "日本語  \\u001b[2J\\n\\u009b");
    InProcessCli.Result json = cli.ok("record", "get", "--table", "notes", "日本語", "--json");
    assertThat(json.out()).doesNotContain("\033", "\u009b");
    assertThat(json.each("body")).containsExactly("\033[2J\n\u009b");

    assertThat(cli.atTerminal().ok("record", "get", "--table", "notes", "@a").out())
        .startsWith("\033[1mid");
    assertThat(cli.env("NO_COLOR", "1").ok("record", "get", "--table", "notes", "@a").out())
        .startsWith("id");
    cli.ok("record", "delete", "--table", "notes", "@a");
    assertThat(cli.refused("record", "get", "--table", "notes", "@a"))
        .contains("none with the key \"@a\"");
  }

  @Test
  void aBadRowIsNamedByItsLineWithTheRowsThatWereWritten() {
    cli.input(SampleSchemas.NOTES).ok("catalog", "ensure", "-");
    String rows =
        IntStream.rangeClosed(1, 1_200)
            .mapToObj(n -> "k" + n + ",b" + n + "\n")
            .collect(Collectors.joining());
    String said =
        cli.input("id,body\n" + rows + "again,b7\n")
            .refused("record", "put", "--table", "notes", "-");
    assertThat(said)
        .contains(
            "line 1202", "by_body", "Rows 1 to 1000 (up to the one on line 1001) were written");
    assertThat(cli.ok("record", "query", "--table", "notes", "--json").objects()).hasSize(1_000);
    assertThat(cli.ok("record", "query", "--table", "notes", "--json", "--limit", "2").each("id"))
        .containsExactly("k1", "k10");
  }

  @Test
  void anUnknownColumnIsLeftOutOnlyWhenAsked() {
    cli.input(SampleSchemas.NOTES).ok("catalog", "ensure", "-");
    for (String file :
        List.of("id,Remarks,body\na,x,b", "{\"id\": \"c\", \"Remarks\": 1, \"body\": \"d\"}")) {
      assertThat(cli.input(file).refused("record", "put", "--table", "notes", "-"))
          .contains("--ignore-unknown-columns");
      assertThat(cli.ok("record", "put", "--table", "notes", "-", "--ignore-unknown-columns").err())
          .contains("Remarks");
    }
    assertThat(cli.ok("record", "query", "--table", "notes", "--json").each("body"))
        .containsExactly("b", "d");
  }

  @Test
  void aBatchThatDefaultsPushPastTheTransactionLimitIsSplit() {
    cli.input(
            """
        {"name": "t", "primary_key": ["id"], "columns": [{"name": "id", "type": "int32"},
         {"name": "filler", "type": "text", "default": "%s"}]}"""
                .formatted("x".repeat(50_000)))
        .ok("catalog", "ensure", "-");
    cli.input(
        IntStream.range(0, 100).mapToObj(n -> "\n" + n).collect(Collectors.joining("", "id", "")));
    assertThat(cli.ok("record", "put", "--table", "t", "-", "--json").each("written"))
        .containsExactly("100");
    assertThat(cli.ok("record", "query", "--table", "t", "--json").objects()).hasSize(100);
  }

  @Test
  void theExportedLedgerIsJsonLinesWhoseChainHolds() throws NoSuchAlgorithmException {
    cli.input(SampleSchemas.NOTES).ok("catalog", "ensure", "-");
    cli.input("id\na\n").ok("record", "put", "--table", "notes", "-");
    InProcessCli.Result export = cli.ok("ledger", "export");
    assertThat(export.out()).isEqualTo(cli.ok("ledger", "list", "--json").out());
    assertThat(export.each("seq")).containsExactly("1", "2", "3");
    String previous = "0".repeat(64);
    for (Map<String, Object> entry : export.objects()) {
      assertThat(entry).containsEntry("prev_audit_hash", previous);
      String bytes =
          Stream.of("audit_id", "tenant_id", "event_at", "actor_did", "event_type", "payload_json")
              .map(field -> entry.get(field).toString())
              .collect(Collectors.joining("\037"));
      previous =
          HexFormat.of()
              .formatHex(MessageDigest.getInstance("SHA-256").digest(bytes.getBytes(UTF_8)));
    }
    assertThat(cli.ok("ledger", "verify", "--json").each("verified")).containsExactly("3");
  }
}
