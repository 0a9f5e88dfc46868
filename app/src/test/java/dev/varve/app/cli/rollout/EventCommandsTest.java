package dev.varve.app.cli.rollout;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.server.operations.ServiceHealth;
import dev.varve.app.testing.InProcessCli;
import dev.varve.app.testing.InProcessHttpService;
import dev.varve.app.testing.TestHttpClient;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EventCommandsTest {
  private static final String V1 =
      """
      {"name": "t", "primary_key": ["id"], "columns": [{"name": "id", "type": "int64"}]}""";
  private static final String V2 = V1.replace("}]}", "}, {\"name\": \"x\", \"type\": \"text\"}]}");
  private static final String EVENTS =
      """
      {"id": "a", "table": "t", "type": "insert", "row": {"id": 1}}
      {"id": "b", "table": "t", "type": "insert", "row": {"id": 2, "x": "new"}}
      {"id": "c", "table": "t", "type": "insert", "row": {"id":
      {"id": "d", "table": "t", "type": "insert", "row": {"id": 3, "y": "typo"}}
      {"id": "a", "table": "t", "type": "insert", "row": {"id": 1}}
      """;
  private static final List<String> OUTCOMES =
      List.of("applied", "parked", "rejected", "parked", "duplicate");

  @TempDir Path home;

  @Test
  void anOperatorAppliesListsExportsReplaysAndDiscards() {
    InProcessCli cli = new InProcessCli(home);
    cli.ok("tenant", "set", "default", "auto_replay=false");
    cli.input(V1).ok("catalog", "ensure", "-");
    InProcessCli.Result applied = cli.input(EVENTS).run("event", "apply", "-", "--json");
    assertThat(applied.status()).isEqualTo(1);
    assertThat(applied.each("outcome")).isEqualTo(OUTCOMES);
    assertThat(applied.each("reasons").get(1)).contains("missing_column", "\"x\"");
    assertThat(cli.ok("schema", "pending", "--json").each("pending")).containsExactly("2");
    assertThat(cli.ok("event", "export").each("row"))
        .containsExactly("{id=2, x=new}", "{id=3, y=typo}");

    cli.input(V2).ok("catalog", "ensure", "-");
    assertThat(cli.ok("schema", "replay").out()).startsWith("1 replayed, 0 failed, 1 remaining.");
    assertThat(cli.ok("event", "list", "--json").each("tries")).containsExactly("1");
    assertThat(cli.refused("event", "discard")).contains("not clear which");
    assertThat(cli.run("event", "discard", "nobody").status()).isEqualTo(1);
    assertThat(cli.ok("event", "discard", "d").out()).contains("1 event");
    assertThat(cli.ok("ledger", "list").out()).contains("EVENTS_DISCARDED");
    assertThat(cli.ok("schema", "pending").out()).contains("No event is parked");
  }

  @Test
  void theSameOverHttpWhereALongQueueDegradesHealth() {
    try (InProcessHttpService service = new InProcessHttpService(home, null)) {
      TestHttpClient acme = service.newTenant("acme");
      service.varve.tenants().set("acme", Map.of("pending_event_alert_threshold", "1"));
      acme.send("PUT", "/v1/tables/t", V1);
      assertThat(acme.send("POST", "/v1/events", EVENTS).each("outcome")).isEqualTo(OUTCOMES);
      assertThat(acme.get("/v1/pending").each("over_threshold")).containsExactly("true");
      assertThat(service.server.context().getBean(ServiceHealth.class).totals().join().longQueues())
          .isEqualTo(1);
      assertThat(service.newTenant("other").get("/v1/pending").each("table")).isEmpty();

      acme.send("PUT", "/v1/tables/t", V2);
      assertThat(acme.get("/v1/pending/events?table=t").each("id")).containsExactly("d");
      assertThat(acme.send("POST", "/v1/pending/replay", "").body()).contains("\"remaining\":1");
      assertThat(acme.send("POST", "/v1/pending/discard", "{}").status()).isEqualTo(400);
      assertThat(acme.send("POST", "/v1/pending/discard", "{\"all\": true}").body())
          .contains("\"discarded\":1");
    }
  }
}
