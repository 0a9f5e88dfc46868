package dev.varve.app.server.operations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.app.testing.InProcessCli;
import dev.varve.app.testing.InProcessHttpService;
import dev.varve.app.testing.SampleSchemas;
import dev.varve.app.testing.TestHttpClient;
import dev.varve.app.testing.TestHttpClient.Reply;
import dev.varve.error.spi.VarveLimits;
import dev.varve.records.Row;
import dev.varve.rollout.Event;
import dev.varve.rollout.Events;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.logging.Handler;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Quotas, overload, health, metrics and the log, as seen from outside. */
class ServiceMonitoringTest {
  private static final String RECORDS = "/v1/tables/notes/records";
  private static InProcessHttpService service;

  @BeforeAll
  static void serve(@TempDir Path home) {
    service = new InProcessHttpService(home, null);
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  private static TestHttpClient withNotes(String tenant) {
    TestHttpClient http = service.newTenant(tenant);
    assertThat(http.send("PUT", "/v1/tables/notes", SampleSchemas.NOTES).status()).isEqualTo(201);
    return http;
  }

  private static Reply set(String tenant, String settings) {
    return service
        .admin()
        .send("PATCH", "/v1/admin/tenants/" + tenant, "{\"settings\": " + settings + "}");
  }

  @Test
  void pastItsRateATenantIsToldWhenToComeBackAndOthersGoOn() {
    TestHttpClient hasty = withNotes("hasty");
    TestHttpClient calm = withNotes("calm");
    set("hasty", "{\"max_requests_per_second\": 1}");

    Reply refused =
        Stream.generate(() -> hasty.get("/v1/tables"))
            .limit(100)
            .filter(reply -> reply.status() != 200)
            .findFirst()
            .orElseThrow();

    assertThat(refused.json()).containsEntry("code", "exhausted");
    assertThat(refused.header("Retry-After")).isEqualTo("1");
    assertThat(calm.get("/v1/tables").status()).isEqualTo(200);
    set("hasty", "{\"max_requests_per_second\": null}");
    assertThat(hasty.get("/v1/tables").status()).isEqualTo(200);
  }

  @Test
  void atTheStorageQuotaWaitingDoesNotHelpAndDeletingDoes() {
    TestHttpClient http = withNotes("full");
    String row = "{\"id\": \"%s\", \"body\": \"%s" + "x".repeat(600) + "\"}";
    assertThat(set("full", "{\"max_stored_bytes\": \"1KiB\"}").body())
        .contains("\"max_stored_bytes\":\"1024\"");
    assertThat(http.send("POST", RECORDS, row.formatted("a", "a")).status()).isEqualTo(200);

    Reply refused = http.send("POST", RECORDS, row.formatted("b", "b"));

    assertThat(refused.status()).isEqualTo(429);
    assertThat(refused.header("Retry-After")).isNull();
    assertThat(service.admin().get("/v1/admin/tenants/full").body())
        .contains("\"tables\":1,\"rows\":1");
    assertThat(http.get(RECORDS + "/a").status()).isEqualTo(200);
    assertThat(http.send("DELETE", RECORDS + "/a", "").status()).isEqualTo(204);
    assertThat(http.send("POST", RECORDS, row.formatted("b", "b")).status()).isEqualTo(200);
  }

  @Test
  void anAdminsChangesAreInALedgerUnderItsName() {
    TestHttpClient admin = service.admin();
    assertThat(admin.send("POST", "/v1/admin/tenants", "{\"tenant\": \"logged\"}").status())
        .isEqualTo(201);
    assertThat(set("logged", "{\"max_table\": 2}").body()).contains("Perhaps you meant max_tables");
    set("logged", "{\"max_tables\": 2}");

    Reply last = admin.get("/v1/admin/ledger?from=" + (service.varve.adminLedger().size() - 1));

    assertThat(last.each("event_type"))
        .containsExactly("TENANT_CREATED", "TENANT_SETTINGS_CHANGED");
    assertThat(last.each("actor_did")).containsOnly("did:varve:tester");
    assertThat(admin.send("POST", "/v1/admin/ledger/verify", "").json())
        .containsEntry("intact", true);
  }

  @Test
  void aFullQueueRefusesAtOnceWhileHealthAndMetricsAnswer() throws InterruptedException {
    TestHttpClient http = withNotes("queued");
    RequestWorkerPool workers = service.server.context().getBean(RequestWorkerPool.class);
    CompletableFuture<Void> release = new CompletableFuture<>();
    try {
      CountDownLatch busy = new CountDownLatch(workers.getMaximumPoolSize());
      for (int i = 0; i < workers.getMaximumPoolSize() + 1_024; i++) {
        workers.execute(
            () -> {
              busy.countDown();
              release.join();
            });
      }
      busy.await();
      Reply refused = http.get("/v1/ledger");
      assertThat(refused.json()).containsEntry("code", "exhausted");
      assertThat(refused.header("Retry-After")).isEqualTo("1");
      assertThat(http.get("/health/readiness").json()).containsEntry("status", "UP");
      assertThat(service.admin().get("/metrics").body())
          .contains(
              "varve_requests_waiting 1024.0",
              "{code=\"exhausted\",protocol=\"http\",route=\"GET /v1/ledger\"} 1");
    } finally {
      workers.getQueue().clear();
      release.complete(null);
    }
    assertThat(http.get("/v1/tables").status()).isEqualTo(200);
  }

  @Test
  void largeBodiesShareABoundedRoomThatSmallOnesDoNotNeed() {
    RequestWorkerPool workers = new RequestWorkerPool(2, 2, VarveLimits.MIB);
    CompletableFuture<Void> held = new CompletableFuture<>();
    CompletableFuture<Void> release = new CompletableFuture<>();
    workers.execute(
        () -> {
          RequestWorkerPool.reserveBodyBytes(VarveLimits.MIB);
          held.complete(null);
          release.join();
        });
    held.join();

    CompletableFuture.runAsync(() -> RequestWorkerPool.reserveBodyBytes(1_000), workers).join();
    assertThat(
            CompletableFuture.runAsync(() -> RequestWorkerPool.reserveBodyBytes(100_000), workers))
        .failsWithin(Duration.ofMinutes(1))
        .withThrowableThat()
        .withMessageContaining("more work than it can queue");
    release.complete(null);
    workers.shutdown();
  }

  @Test
  void metricsCountByRouteAndNeverByTenantTableOrKey() {
    TestHttpClient http = withNotes("measured");
    http.send("POST", RECORDS, "{\"id\": \"k-17\"}");
    http.get(RECORDS + "/k-17");
    http.get("/k-17");
    http.send(
        "PUT",
        "/v1/tables/notes",
        SampleSchemas.NOTES.replace(
            "true}]", "true}, {\"name\": \"both\", \"columns\": [\"body\", \"id\"]}]"));

    assertThat(service.admin().get("/metrics").body())
        .contains(
            "varve_requests_seconds_bucket{code=\"ok\",protocol=\"http\",route=\"GET /v1/tables/{table}/records/{key}\",le=\"+Inf\"}",
            "varve_requests_seconds_count{code=\"not_found\",protocol=\"http\",route=\"unmatched\"}",
            "varve_commit_group_size_bucket{le=\"1.0\"}",
            "varve_ledger_entries_total{type=\"rows_written\"}",
            "varve_backfilled_rows_total 1.0",
            "varve_store_up 1.0")
        .doesNotContain("measured", "notes", "k-17");
  }

  @Test
  void theLogHasEachRequestsIdAndNothingThatItCarried() {
    TestHttpClient http = withNotes("quiet");
    Logger root = Logger.getLogger("");
    Handler[] before = root.getHandlers();
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    Reply refused;
    try {
      ServiceLog.enable(log, true, true, true);
      http.send("POST", RECORDS, "{\"id\": \"s3cret\", \"body\": \"s3cret\"}");
      http.send("POST", RECORDS, "{\"id\": s3cret}");
      http.get(RECORDS + "/s3cret" + "x".repeat(20_000));
      http.get("/s3cret?access_token=" + http.token());
      refused = http.get(RECORDS + "/s3cret-2");
      http.get("/v1/token");
      RequestTrace faulty = new RequestTrace("http", "given-1");
      faulty.failed(new NumberFormatException("s3cret"));
      faulty.end(service.metrics, "GET /v1/tables");
      Logger.getLogger("a.library").warning("Illegal path: /records/s3cret");
    } finally {
      ServiceLog.enable(OutputStream.nullOutputStream(), false, false, false);
      Stream.of(before).forEach(root::addHandler);
    }

    assertThat(log.toString(UTF_8))
        .doesNotContain("s3cret", http.token())
        .contains("given-1", "NumberFormatException");
    assertThat(refused.json()).containsEntry("request_id", refused.header("X-Request-Id"));
    assertThat(log.toString(UTF_8).lines().map(InProcessCli::object))
        .anySatisfy(
            line ->
                assertThat(line)
                    .containsEntry("request_id", refused.header("X-Request-Id"))
                    .containsEntry("route", "GET /v1/tables/{table}/records/{key}")
                    .containsEntry("tenant", "quiet")
                    .containsEntry("actor", "tester")
                    .containsEntry("code", "not_found"))
        .anySatisfy(
            line ->
                assertThat(line)
                    .containsEntry("route", "GET /v1/token")
                    .containsEntry("tenant", "quiet")
                    .containsEntry("actor", "tester"));
  }

  @Test
  void aLongPendingQueueDegradesHealthAndAStoreThatIsGoneEndsReadiness() {
    Varve varve = Varve.open("memory:");
    try (ServiceHealth health = new ServiceHealth(varve)) {
      varve.tenants().set("default", Map.of("pending_event_alert_threshold", "1"));
      Events events = varve.tenant("default").events();
      events.apply(Event.insert("e-1", "later", Row.of("id", 1)));
      assertThat(StoreTotals.collect(varve).usage().pendingEvents()).isEqualTo(1);
      assertThat(StoreTotals.collect(varve).longQueues()).isZero();

      events.apply(Event.insert("e-2", "later", Row.of("id", 2)));
      // A slow census gives way to the last one, so the answer may take a few probes to change.
      assertThat(
              Stream.generate(() -> health.status().join())
                  .limit(100)
                  .anyMatch(ServiceHealth.Status.DEGRADED::equals))
          .isTrue();

      varve.close();
      assertThat(health.status().join()).isEqualTo(ServiceHealth.Status.DOWN);
    }
  }
}
