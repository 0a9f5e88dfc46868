package dev.varve.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import dev.varve.app.testing.SampleSchemas;
import dev.varve.app.testing.ServiceProcess;
import dev.varve.app.testing.TestBackend;
import dev.varve.app.testing.TestHttpClient;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Two service processes on one store. */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class TwoServicesIT {
  private static final String TABLE = "/v1/tables/notes";
  private static final int WRITERS = 8;
  private static final int ROUNDS = 15;
  private static final String RULES =
      """
      {"metadata": {"version": "1"}, "tag_registry": {"s": "r"}, "rules": [{"id": "r", "track": "symbolic",
        "predicate": {"operator": "window_sum", "metric": "v", "seconds": 20, "op": "lte", "value": 300}}]}
      """;

  @TempDir Path home;

  private final ExecutorService threads = Executors.newFixedThreadPool(WRITERS);

  @AfterEach
  void endThreads() {
    threads.shutdownNow();
  }

  @ParameterizedTest
  @EnumSource(names = {"POSTGRESQL", "FOUNDATIONDB"})
  void writeToOneTenantAtOnceAndKeepOneChain(TestBackend backend) throws IOException {
    try (TestBackend.EmptyStore store = backend.emptyStore(home);
        ServiceProcess first = ServiceProcess.start(home, store.url());
        ServiceProcess second = ServiceProcess.start(home, store.url())) {
      List<TestHttpClient> services = List.of(first.as("default"), second.as("default"));
      assertThat(services.get(0).send("PUT", TABLE, SampleSchemas.NOTES).status())
          .isBetween(200, 201);
      for (int round = 0; round < ROUNDS; round++) {
        String id = "own-" + round + "-";
        assertThat(atOnce(services, writer -> "{\"id\": \"" + id + writer + "\"}"))
            .containsOnly(200);
        String contested = "{\"id\": \"race-" + round + "-%s\", \"body\": \"" + round + "\"}";
        assertThat(atOnce(services, contested::formatted))
            .containsOnly(200, 409)
            .containsOnlyOnce(200);
      }
      assertThat(services.get(1).send("PUT", TABLE, SampleSchemas.NOTES_WITH_STARS).status())
          .isEqualTo(200);
      assertThat(atOnce(services, "{\"id\": \"new-%s\", \"stars\": 5}"::formatted))
          .containsOnly(200);

      int rows = ROUNDS * (WRITERS + 1) + WRITERS;
      InProcessCli cli = first.cli();
      assertThat(cli.ok("record", "query", "--table", "notes", "--json").each("id")).hasSize(rows);
      // One entry for the tenant, two for the table, and one for each row.
      assertThat(cli.ok("ledger", "verify", "--json").each("verified"))
          .containsExactly("" + (3 + rows));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SQLITE", "POSTGRESQL"})
  void ingestOneSubjectAtOnceAndReplayExactly(TestBackend backend) throws IOException {
    try (TestBackend.EmptyStore store = backend.emptyStore(home);
        ServiceProcess first = ServiceProcess.start(home, store.url());
        ServiceProcess second = ServiceProcess.start(home, store.url())) {
      InProcessCli cli = first.cli();
      cli.input(RULES).ok("rules", "load", "-", "--allow-unsigned");
      List<TestHttpClient> services = List.of(first.as("default"), second.as("default"));
      for (int round = 0; round < ROUNDS; round++) {
        int base = round * WRITERS / 2;
        // Each record goes to both services, and must get one verdict.
        List<TestHttpClient.Reply> replies =
            atOnce(services, "/v1/telemetry", writer -> reading(base + writer / 2));
        for (int writer = 0; writer < WRITERS; writer += 2) {
          List<TestHttpClient.Reply> pair = replies.subList(writer, writer + 2);
          assertThat(pair)
              .flatExtracting(reply -> reply.each("outcome"))
              .containsExactlyInAnyOrder("accepted", "duplicate");
          assertThat(pair.get(0).each("reasoning")).isEqualTo(pair.get(1).each("reasoning"));
        }
      }

      int records = ROUNDS * WRITERS / 2;
      assertThat(cli.ok("ledger", "replay", "--strict").out())
          .contains(records + " matched, 0 diverged. Skipped 0.");
      assertThat(cli.ok("ledger", "verify", "--json").each("verified"))
          .containsExactly("" + (2 + records));
    }
  }

  /** In an array of its own. The times are scattered, and some repeat. */
  private static String reading(int n) {
    return """
        [{"id": "r%1$d", "timestamp": "2026-01-01T00:00:%2$02dZ", "subject": "s", "measurement": {"v": %1$d.1}}]
        """
        .formatted(n, n * 7 % 41);
  }

  /** Each writer puts one row. Returns the statuses. */
  private List<Integer> atOnce(List<TestHttpClient> services, IntFunction<String> row) {
    return atOnce(services, TABLE + "/records", row).stream()
        .map(TestHttpClient.Reply::status)
        .toList();
  }

  /** Each writer posts one body, half of them through each service. */
  private List<TestHttpClient.Reply> atOnce(
      List<TestHttpClient> services, String path, IntFunction<String> bodies) {
    List<CompletableFuture<TestHttpClient.Reply>> replies = new ArrayList<>();
    for (int writer = 0; writer < WRITERS; writer++) {
      TestHttpClient service = services.get(writer % 2);
      String body = bodies.apply(writer);
      replies.add(CompletableFuture.supplyAsync(() -> service.send("POST", path, body), threads));
    }
    return replies.stream().map(CompletableFuture::join).toList();
  }
}
