package dev.varve.app.node;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import dev.varve.migrations.internal.SqlScript;
import dev.varve.ports.Time;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.testservers.NatsServer;
import dev.varve.testservers.SqliteApplication;
import dev.varve.testservers.TestCorpus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A rolling upgrade of Chinook on three node processes and a real NATS server, with kills on the
 * way. {@code -Dvarve.nodes.writes=N} sets each writer's transactions in each of its eight stages.
 */
class ThreeNodesIT {
  private static final int WRITES = Integer.getInteger("varve.nodes.writes", 40);
  private static final List<String> IDS = List.of("a", "b", "c");

  @TempDir Path folder;
  private final List<ChinookWriter> writers = new ArrayList<>();
  private final List<NodeProcess> nodes = new ArrayList<>();

  @AfterEach
  void stopAll() {
    nodes.forEach(NodeProcess::close);
    writers.forEach(writer -> writer.app.close());
  }

  private Path db(int node) {
    return folder.resolve(IDS.get(node) + ".db");
  }

  @Test
  void allFilesEndWithTheSameRowsAndEmptyQueues() throws IOException {
    try (NatsServer nats = NatsServer.local()) {
      loadChinook();
      for (int i = 0; i < 3; i++) {
        writers.add(new ChinookWriter(db(i), i));
        nodes.add(new NodeProcess(db(i), IDS.get(i), nats.url()));
      }
      nodes.forEach(NodeProcess::http);
      write();

      writers.get(0).migrate();
      write();
      checkWhoIsBehind();
      write();
      nodes.get(1).close();
      write();
      writers.get(1).migrate();
      nodes.set(1, new NodeProcess(db(1), "b", nats.url()));
      nodes.get(1).http();
      write();
      nats.kill();
      write();
      await("a node to miss NATS", () -> nodes.get(0).health().get("trouble") != null);
      nats.start();
      write();
      writers.get(2).migrate();
      write();

      await(
          "the nodes to come to rest",
          () -> nodes.stream().allMatch(ThreeNodesIT::isAtRest) && areAlike());
      checkTheEnd();
    }
  }

  private void loadChinook() throws IOException {
    String script = Files.readString(TestCorpus.path("chinook/Chinook_Sqlite.sql"));
    try (SqliteApplication first = new SqliteApplication(db(0))) {
      SqlScript.of(script.replace("\ufeff", ""), Dialect.SQLITE)
          .statements()
          .forEach(statement -> first.run(statement.sql()));
    }
    Files.copy(db(0), db(1));
    Files.copy(db(0), db(2));
  }

  /** All three write at once, each on a thread of its own. */
  private void write() {
    writers.stream()
        .map(
            writer ->
                CompletableFuture.runAsync(
                    () -> {
                      for (int i = 0; i < WRITES; i++) {
                        writer.write();
                        Time.system().pause(Duration.ofMillis(10));
                      }
                    },
                    task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
  }

  private void await(String what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + Duration.ofMinutes(3).toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() > deadline) {
        throw new AssertionError(
            "Gave up waiting for "
                + what
                + nodes.stream().map(node -> "\n" + node.health() + "\n" + node.log()).toList());
      }
      Time.system().pause(Duration.ofMillis(200));
    }
  }

  private InProcessCli.Result status(int node) {
    return new InProcessCli(folder.resolve("home"))
        .run("schema", "status", "--cluster", "--json", "--db", db(node).toString());
  }

  private void checkWhoIsBehind() {
    NodeProcess behind = nodes.get(2);
    await(
        "c to park a's events",
        () ->
            behind.health().get("mismatched_nodes").equals(List.of("a"))
                && !isZero(behind.health().get("pending_events")));
    assertThat(behind.health()).containsEntry("status", "degraded");
    assertThat(behind.http().get("/metrics").body())
        .contains(
            "varve_schema_version 1.0",
            "varve_cluster_nodes 3.0",
            "varve_cluster_nodes_consistent 2.0")
        .containsPattern("varve_pending_events [1-9]")
        .containsPattern("varve_schema_mismatched_events_total [1-9]")
        .contains("varve_pending_oldest_age_seconds");
    InProcessCli.Result status = status(2);
    assertThat(status.status()).isEqualTo(1);
    assertThat(status.each("status")).containsExactly("mismatch", "match", "current");
    assertThat(status.each("differences").get(0)).contains("Customer.Tier");
  }

  private static boolean isZero(Object count) {
    return count.toString().equals("0");
  }

  private static boolean isAtRest(NodeProcess node) {
    Map<String, Object> health = node.health();
    return health.get("status").equals("healthy")
        && isZero(health.get("pending_events"))
        && isZero(health.get("outgoing_events"));
  }

  private boolean areAlike() {
    return writers.stream().map(writer -> dump(writer.app)).distinct().count() == 1;
  }

  private static List<String> dump(SqliteApplication app) {
    return app
        .rows(
            "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB '_varve_*' ORDER BY 1")
        .stream()
        .flatMap(table -> app.rows("SELECT * FROM " + table + " ORDER BY 1, 2").stream())
        .toList();
  }

  private void checkTheEnd() {
    List<String> invoices = new ArrayList<>();
    writers.forEach(writer -> writer.invoices.forEach((id, city) -> invoices.add(id + "|" + city)));
    InProcessCli cli = new InProcessCli(folder.resolve("home"));
    for (int i = 0; i < 3; i++) {
      SqliteApplication app = writers.get(i).app;
      assertThat(
              app.rows(
                  "SELECT InvoiceId, quote(BillingCity) FROM Invoice WHERE InvoiceId > 412 ORDER BY 1"))
          .isEqualTo(invoices);
      assertThat(app.rows("SELECT * FROM Customer WHERE Tier IS NOT NULL")).isNotEmpty();
      assertThat(app.rows("SELECT * FROM _varve_discarded")).isEmpty();
      assertThat(app.rows("PRAGMA integrity_check")).containsExactly("ok");
      assertThat(cli.ok("schema", "pending", "--json", "--db", db(i).toString()).out()).isEmpty();
      assertThat(status(i).status()).isZero();
    }
    System.out.printf(
        "Three nodes: %d transactions, %d rows in each file, %s%n",
        writers.stream().mapToLong(writer -> writer.transactions).sum(),
        dump(writers.get(0).app).size(),
        nodes
            .get(2)
            .http()
            .get("/metrics")
            .body()
            .lines()
            .filter(line -> line.startsWith("varve_schema_mis"))
            .toList());
  }
}
