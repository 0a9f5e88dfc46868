package dev.varve.app.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.server.auth.Scope;
import dev.varve.app.testing.InProcessHttpService;
import dev.varve.app.testing.TestHttpClient;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TelemetryRoutesTest {
  private static final String RULES =
      """
      {"metadata": {"version": "a/1"}, "tag_registry": {"s": "r"}, "rules": [{"id": "r", "track": "symbolic",
        "predicate": {"operator": "window_sum", "metric": "v", "seconds": 60, "op": "lte", "value": 0.3}}]}
      """;

  @TempDir static Path home;
  private static InProcessHttpService service;

  @BeforeAll
  static void start() {
    service = new InProcessHttpService(home, null);
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  private static String record(String id, String value) {
    return "{\"id\": \"%s\", \"timestamp\": \"2026-01-01T00:00:00Z\", \"subject\": \"s\", \"measurement\": {\"v\": %s}}"
        .formatted(id, value);
  }

  @Test
  void batchesAreJudgedListedAndReplayed() {
    TestHttpClient http = service.newTenant("plant");
    assertThat(http.send("PUT", "/v1/rules", RULES).status()).isEqualTo(400);
    assertThat(http.send("PUT", "/v1/rules?allow_unsigned=true", RULES).json())
        .containsEntry("version", "a/1");
    assertThat(http.get("/v1/rules/content?version=a%2F1").body()).contains("window_sum");

    assertThat(
            http.send(
                    "POST",
                    "/v1/telemetry",
                    "[" + record("a", "0.1") + ", 7, " + record("b", "0.2") + "]")
                .each("verdict"))
        .containsExactly("CLEAR", "null", "CLEAR");
    assertThat(
            http.send("POST", "/v1/telemetry", record("a", "0.1") + "\n" + record("c", "1"))
                .each("outcome"))
        .containsExactly("duplicate", "accepted");
    assertThat(http.send("POST", "/v1/telemetry", record("a", "5")).status()).isEqualTo(409);
    for (String broken : List.of("", "[" + record("x", "1"), "[] []", record("x", "1") + "]")) {
      assertThat(http.send("POST", "/v1/telemetry", broken).status()).as(broken).isEqualTo(400);
    }

    assertThat(http.get("/v1/verdicts?subject=S&verdict=FLAG").each("measurement"))
        .containsExactly("{v=1}");
    assertThat(http.get("/v1/telemetry/subjects").each("subject")).containsExactly("s");
    assertThat(service.newTenant("neighbour").get("/v1/verdicts").each("id")).isEmpty();
    assertThat(http.send("POST", "/v1/ledger/replay", "").body())
        .contains("\"matched\":3", "\"items\":[]");
    TestHttpClient.Reply tried =
        http.send(
            "POST",
            "/v1/ledger/replay?record=true",
            "{\"from\": 4, \"rule_set\": " + RULES.replace("0.3", "9") + "}");
    assertThat(tried.each("id")).containsExactly("c");
    assertThat(tried.body()).contains("\"recorded\":2");
  }

  @Test
  void unsignedRulesAndRecordingEachTakeAScopeOfTheirOwn() {
    TestHttpClient limited =
        service.with(
            service.token(
                "default", Set.of(Scope.RULES_WRITE, Scope.LEDGER_READ, Scope.TELEMETRY_READ)));
    for (String flag : List.of("allow_unsigned=true", "allow%5Funsigned=true")) {
      assertThat(limited.send("PUT", "/v1/rules?" + flag, RULES).body()).contains("rules:trust");
    }
    assertThat(limited.send("POST", "/v1/ledger/replay", "{}").status()).isEqualTo(200);
    assertThat(limited.send("POST", "/v1/ledger/replay?record=true", "{}").body())
        .contains("ledger:write");
    assertThat(limited.send("POST", "/v1/telemetry/expire", "").status()).isEqualTo(403);
  }
}
