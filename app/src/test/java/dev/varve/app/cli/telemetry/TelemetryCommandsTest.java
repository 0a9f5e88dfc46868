package dev.varve.app.cli.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import dev.varve.encoding.spi.Hash;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TelemetryCommandsTest {
  private static final String RULES =
      """
      {"metadata": {"version": "1"}, "tag_registry": {"boiler": "mean"}, "rules": [{"id": "mean", "track": "symbolic",
        "predicate": {"operator": "window_avg", "metric": "deg_c", "seconds": 6e2, "op": "lte", "value": 90.0}}]}
      """;
  private static final String CLEAN =
      """
      timestamp,deg_c,running
      2026-03-25 09:00:00,84.5,true
      2026-03-25 09:05:00,99.5,true
      2026-03-25 09:05:00,99.5,true
      2026-03-25 09:01:00,70,false
      """;

  @TempDir Path home;
  private InProcessCli cli;

  @BeforeEach
  void start() {
    cli = new InProcessCli(home);
  }

  private String file(String name, String text) throws IOException {
    return Files.writeString(home.resolve(name), text).toString();
  }

  private InProcessCli.Result ingest(String text, String... options) {
    return cli.input(text)
        .run(
            Stream.concat(Stream.of("telemetry", "ingest", "-", "--json"), Stream.of(options))
                .toArray(String[]::new));
  }

  private void loadAndIngest() {
    cli.input(RULES).ok("rules", "load", "-", "--allow-unsigned");
    assertThat(ingest(CLEAN, "--subject", "boiler").each("verdict"))
        .containsExactly("CLEAR", "FLAG", "FLAG", "CLEAR");
  }

  @Test
  void aRuleSetIsSignedTrustedAndLoaded() throws IOException {
    String key = home.resolve("author.key").toString();
    String pem = cli.ok("rules", "keygen", "--key", key).out();
    assertThat(cli.ok("rules", "keygen", "--key", key).out()).isEqualTo(pem);
    String rules = file("rules.json", RULES);
    assertThat(cli.refused("rules", "load", rules)).contains("not signed");

    cli.ok("rules", "sign", rules, "--key", key, "--output", rules);

    assertThat(Files.readString(Path.of(rules))).contains("6e2", "90.0");
    assertThat(cli.refused("rules", "load", rules)).contains("does not trust");
    assertThat(cli.refused("rules", "trust", key)).contains("not a public key");
    List<String> trusted = cli.input(pem).ok("rules", "trust", "-", "--json").each("key_id");
    assertThat(cli.ok("rules", "load", rules, "--json").each("signed_by")).isEqualTo(trusted);
    assertThat(cli.ok("rules", "list", "--json").each("hash"))
        .containsExactly(Hash.of(cli.ok("rules", "show", "1").out().strip()).toString());
    cli.input(pem).ok("rules", "trust", "-", "--revoke");
    assertThat(cli.ok("rules", "list", "--keys", "--json").objects()).isEmpty();
  }

  @Test
  void aFileSavedInAnotherWayHoldsTheSameRecords() {
    loadAndIngest();
    String german =
        "Kessel 1\r\nDate;Time;Deg C;RUNNING\r\n25.03.2026;09:01;70,0;FALSCH\r\n25.03.2026;09:05;99,5;WAHR\r\n\r\n25.03.2026;09:00;84,5;WAHR\r\n25.03.2026;09:05;99,5;WAHR\r\n";
    assertThat(ingest(german, "--subject", "Boiler").each("outcome"))
        .hasSize(4)
        .containsOnly("duplicate");
    String counted = "subject,at,deg_c,running\nboiler,1774429200000,84.5,true\n";
    assertThat(ingest(counted).err()).contains("--time-column");
    assertThat(ingest(counted, "--time-column", "at").err()).contains("--epoch");
    assertThat(ingest(counted, "--time-column", "at", "--epoch", "ms").each("outcome"))
        .containsExactly("duplicate");
  }

  @Test
  void whatIsInDoubtStopsTheFileAndNamesItsFlag() {
    assertThat(cli.input(CLEAN).refused("telemetry", "ingest", "-")).contains("--subject");
    assertThat(
            cli.input("time,v\n03/04/2026,1\n")
                .refused("telemetry", "ingest", "-", "--subject", "s"))
        .contains("line 2", "--date-order");
    assertThat(
            cli.input("time;v\n2026-01-01;1,234\n")
                .refused("telemetry", "ingest", "-", "--subject", "s"))
        .contains("--decimal");
    assertThat(cli.ok("telemetry", "verdicts", "--json").objects()).isEmpty();
  }

  @Test
  void aBadFirstLineCostsNoOtherAndRecordsMayStillSpanLines() {
    String start =
        "{\"id\": \"a\", \"timestamp\": \"2026-01-01\", \"subject\": \"s\", \"measurement\":";
    String whole = start + " {\"v\": 1}}\n";
    assertThat(ingest(start + "\n{\"v\": 1}\n}").each("outcome")).containsExactly("accepted");
    assertThat(ingest("[\n" + whole + "]").each("outcome")).containsExactly("duplicate");
    for (String bad : List.of(start + " {\"v\": NaN}}", "{\"id\": \"torn", start)) {
      InProcessCli.Result result = ingest(bad + "\r\n\r\n" + whole);
      assertThat(result.each("outcome")).as(bad).containsExactly("rejected", "duplicate");
      assertThat(result.err()).contains("line 1: ");
    }
  }

  @Test
  void aBadLineIsRejectedAndTheOthersGoOn() {
    String record =
        "{\"id\": \"%s\", \"timestamp\": \"%s\", \"subject\": \"s\", \"measurement\": {\"v\": 1}}\n";
    InProcessCli.Result lines =
        ingest(
            record.formatted("a", "2026-01-01T00:00:00Z")
                + "{\"id\": \"torn\n"
                + record.formatted("a", "2026-01-02T00:00:00Z")
                + record.formatted("b", "2999-01-01T00:00:00Z")
                + record.formatted("c", "soon")
                + record.formatted("d", "2026-01-01"));
    assertThat(lines.status()).isEqualTo(1);
    assertThat(lines.each("outcome"))
        .containsExactly("accepted", "rejected", "rejected", "rejected", "rejected", "accepted");
    assertThat(lines.err()).contains("line 2: ", "another timestamp", "in the future", "line 5: ");

    InProcessCli.Result rows =
        ingest("ts,v\n2026-01-01,1,2\nnever,1\n2026-01-01\n2026-01-01,007\n", "--subject", "t");
    assertThat(rows.each("outcome"))
        .containsExactly("rejected", "rejected", "rejected", "accepted");
    assertThat(cli.ok("telemetry", "verdicts", "--subject", "t", "--json").out())
        .contains("{\"v\":\"007\"}");
  }

  @Test
  void verdictsAreFiltered() {
    loadAndIngest();
    assertThat(
            cli.ok(
                    "telemetry",
                    "verdicts",
                    "--subject",
                    "BOILER",
                    "--from",
                    "2026-03-25T09:01:00Z",
                    "--verdict",
                    "clear",
                    "--json")
                .each("timestamp"))
        .containsExactly("2026-03-25T09:01:00Z");
    assertThat(cli.refused("telemetry", "verdicts", "--verdict", "FLAGGED")).contains("NULL_STALE");
    assertThat(cli.ok("telemetry", "expire", "--json").each("records")).containsExactly("0");
  }

  @Test
  void replayReportsBothVerdictsAndIsStrictWhenAsked() throws IOException {
    loadAndIngest();
    assertThat(cli.ok("ledger", "replay", "--strict").out()).contains("4 matched, 0 diverged");
    String lax = file("lax.json", RULES.replace("90.0", "93"));
    Path report = home.resolve("report.jsonl");
    cli.ok("ledger", "replay", "--kg-path", lax);

    InProcessCli.Result strict =
        cli.run(
            "ledger",
            "replay",
            "--kg-path",
            lax,
            "--strict",
            "--json",
            "--output",
            report.toString());

    assertThat(strict.status()).isEqualTo(1);
    assertThat(report).hasContent(strict.out());
    assertThat(strict.objects().get(1))
        .containsEntry("original_verdict", "FLAG")
        .containsEntry("replayed_verdict", "CLEAR");
    assertThat(strict.out().lines().toList().get(4))
        .startsWith("{\"replayed\":4,\"matched\":3,\"diverged\":1,\"skipped\":0");
    cli.refused("ledger", "replay", "--tenant", "nobody", "--output", report.toString());
    assertThat(report).hasContent(strict.out());
  }
}
