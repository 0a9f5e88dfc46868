package dev.varve.app.cli.rollout;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.varve.app.json.JsonText;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.replication.spi.NodeComparison;
import dev.varve.replication.spi.NodeHealth;
import dev.varve.rollout.PendingTable;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * Serves a replication node's {@code /health} and {@code /metrics}. They show names, counts and the
 * keys of rows that differ, never another value. They answer from the node's latest health
 * snapshot, so a request does not touch the SQLite file.
 */
final class NodeEndpoints implements AutoCloseable {
  private static final String JSON = "application/json";

  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(4);
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  private NodeEndpoints(HttpServer server) {
    this.server = server;
  }

  static NodeEndpoints bind(String host, int port) {
    try {
      return new NodeEndpoints(HttpServer.create(new InetSocketAddress(host, port), 0));
    } catch (IOException | IllegalArgumentException e) {
      throw Errors.cannot(
          e instanceof IOException ? ErrorCode.UNAVAILABLE : ErrorCode.INVALID_ARGUMENT,
          "listen on " + host + ":" + port,
          String.valueOf(e.getMessage()),
          "Choose another with --host or --port");
    }
  }

  /** Starts the server, and returns its URL. */
  String serve(Supplier<NodeHealth> health) {
    measure(health);
    server.setExecutor(threads);
    server.createContext("/", exchange -> answer(exchange, health.get()));
    server.start();
    String host = server.getAddress().getHostString();
    return "http://"
        + (host.contains(":") ? "[" + host + "]" : host)
        + ":"
        + server.getAddress().getPort();
  }

  private void measure(Supplier<NodeHealth> health) {
    record Figure(String name, String help, ToDoubleFunction<NodeHealth> value) {}
    List<Figure> gauges =
        List.of(
            new Figure(
                "schema.version",
                "Rises with each change to this file's schema",
                it -> it.schema().version()),
            new Figure("cluster.nodes", "Nodes in all", it -> it.cluster().members().size()),
            new Figure(
                "cluster.nodes.consistent",
                "Nodes whose watched tables are as this one's, itself among them",
                it -> it.cluster().members().size() - it.cluster().mismatched().size()),
            new Figure(
                "cluster.nodes.silent",
                "Nodes that have stopped posting",
                it -> it.cluster().silent().size()),
            new Figure("pending.events", "Events that are parked", NodeHealth::pendingEvents),
            new Figure(
                "pending.events.expired",
                "Parked events that have expired",
                it -> it.pending().stream().mapToLong(PendingTable::expired).sum()),
            new Figure(
                "pending.oldest.age.seconds",
                "How long the oldest has been parked",
                NodeEndpoints::oldestAge),
            new Figure(
                "outgoing.events",
                "This node's events that have yet to come back",
                NodeHealth::outgoing),
            new Figure(
                "node.progress.age.seconds",
                "How long ago the node last exchanged changes, or found none to exchange",
                it -> it.sinceProgress().toMillis() / 1000.0),
            new Figure(
                "node.unread.writes",
                "Writes to the file that are not yet events",
                it -> it.counts().unreadWrites()),
            new Figure(
                "node.incoming.messages",
                "Messages of the stream that the node has not yet taken",
                it -> it.counts().incomingMessages()),
            new Figure(
                "node.lag.seconds",
                "How long ago the node last had nothing left to send or receive",
                it -> it.lag().toMillis() / 1000.0),
            new Figure(
                "pending.events.stuck",
                "Parked events that no schema change can free",
                it -> it.counts().stuck()),
            new Figure(
                "node.different.rows",
                "Rows that differed in the last comparisons, summed over the peers",
                it -> it.comparisons().stream().mapToLong(NodeComparison::different).sum()),
            new Figure(
                "node.compared.nodes",
                "Peers whose last comparison covered every table",
                it -> it.comparisons().stream().filter(NodeComparison::isComplete).count()),
            new Figure(
                "node.rebuilding.tables",
                "Tables that some node has yet to rebuild",
                it -> it.rebuilding().size()),
            new Figure("node.degraded", "1 if /health says so", it -> it.isDegraded() ? 1 : 0));
    for (Figure figure : gauges) {
      Gauge.builder("varve." + figure.name, () -> figure.value.applyAsDouble(health.get()))
          .description(figure.help)
          .register(registry);
    }
    List<Figure> counters =
        List.of(
            new Figure(
                "schema.mismatched.events",
                "Events that did not fit the schema when they came",
                NodeHealth::mismatchedEvents),
            new Figure(
                "node.overwritten.writes",
                "Other nodes' writes that a concurrent write of this node overwrote",
                it -> it.counts().overwritten()),
            new Figure(
                "node.key.conflicts",
                "Rows that lost to another insert of the same key",
                it -> it.counts().keyConflicts()));
    for (Figure figure : counters) {
      FunctionCounter.builder(
              "varve." + figure.name, this, any -> figure.value.applyAsDouble(health.get()))
          .description(figure.help)
          .register(registry);
    }
  }

  private static double oldestAge(NodeHealth health) {
    Instant now = Instant.now();
    Instant oldest =
        health.pending().stream().map(PendingTable::oldest).min(Instant::compareTo).orElse(now);
    return Duration.between(oldest, now).toMillis() / 1000.0;
  }

  /** A degraded node still does its work, so a probe must not restart it: the status is 200. */
  private void answer(HttpExchange exchange, NodeHealth health) throws IOException {
    switch (exchange.getRequestURI().getPath()) {
      case "/health" ->
          send(exchange, 200, JSON, JsonText.of(NodeHealthResponse.of(health)) + "\n");
      case "/metrics" ->
          send(exchange, 200, "text/plain; version=0.0.4; charset=utf-8", registry.scrape());
      default -> send(exchange, 404, "text/plain", "A node has only /health and /metrics.\n");
    }
  }

  private static void send(HttpExchange exchange, int status, String type, String text)
      throws IOException {
    try (exchange) {
      byte[] body = exchange.getRequestMethod().equals("HEAD") ? new byte[0] : text.getBytes(UTF_8);
      exchange.getResponseHeaders().set("Content-Type", type);
      exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
      exchange.getResponseBody().write(body);
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
    registry.close();
  }
}
