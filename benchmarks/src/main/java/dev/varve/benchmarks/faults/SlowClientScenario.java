package dev.varve.benchmarks.faults;

import dev.varve.Varve;
import dev.varve.benchmarks.faults.load.BoundedWaits;
import dev.varve.benchmarks.faults.load.LoopbackHttpApi;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.lab.VarveServiceProcess;
import dev.varve.schema.TableSchema;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A fault scenario with more slow, silent or disconnected clients than the service has threads. The
 * service must close their connections and keep serving others.
 */
final class SlowClientScenario {
  private static final String PUT = "POST /v1/tables/things/records";
  private static final String READ = "GET /v1/tables/things/records/a";
  private static final int CROWD = 150;
  private static final int FEW = 20;

  /** An HTTP/2 preface and empty settings: all that a gRPC client says before its first call. */
  private static final String GRPC_GREETING = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n\0\0\0\4\0\0\0\0\0";

  /** Clients of one kind, and what each says every second. */
  private record ClientGroup(String name, List<RawClient> clients, String trickle) {}

  private final List<ClientGroup> kinds = new ArrayList<>();

  private SlowClientScenario() {}

  static String run(ScenarioContext scenarioContext) throws IOException {
    ProcessResourceUsage.requireReadable();
    String store = scenarioContext.freshStore();
    try (Varve varve = Varve.open(store)) {
      varve.tenant("default").catalog().ensure(TableSchema.parse(LimitProbe.TABLE));
    }
    SlowClientScenario all = new SlowClientScenario();
    try (VarveServiceProcess service = scenarioContext.serve(store)) {
      return all.against(service, scenarioContext.tokens().of("default"));
    } finally {
      for (ClientGroup group : all.kinds) {
        hangUp(group.clients());
      }
    }
  }

  private String against(VarveServiceProcess service, String token) throws IOException {
    int port = service.httpPort();
    LoopbackHttpApi api = new LoopbackHttpApi(port);
    String large = "{\"id\": \"a\", \"note\": \"" + "x".repeat(1_000_000) + "\"}";
    ResultChecks.equal(200, api.send(token, PUT, large, null).status(), "a large write");
    long sockets = ProcessResourceUsage.sockets(service.process());

    hangUp(open(port, CROWD, client -> client.begin(PUT, token, 1_000)));
    hangUp(open(port, FEW, client -> client.begin(READ, token, 0)));
    List<RawClient> deaf =
        open(
            port, FEW, client -> IntStream.range(0, 12).forEach(i -> client.begin(READ, token, 0)));
    kinds.add(new ClientGroup("silent", open(port, FEW, client -> {}), ""));
    kinds.add(
        new ClientGroup(
            "slow headers",
            open(port, FEW, client -> client.send(READ + " HTTP/1.1\r\nX: ")),
            "x"));
    kinds.add(
        new ClientGroup(
            "slow large body", open(port, 1, client -> client.begin(PUT, token, 8 << 20)), " "));
    kinds.add(
        new ClientGroup(
            "slow bodies", open(port, CROWD, client -> client.begin(PUT, token, 1_000)), " "));
    kinds.add(new ClientGroup("silent on gRPC", open(service.grpcPort(), FEW, client -> {}), ""));
    kinds.add(
        new ClientGroup(
            "idle on gRPC",
            open(service.grpcPort(), FEW, client -> client.send(GRPC_GREETING)),
            ""));

    try {
      CompletableFuture<Map<String, Long>> dismissed = CompletableFuture.supplyAsync(this::trickle);
      long slowest = 0;
      while (!dismissed.isDone()) {
        long started = System.nanoTime();
        ResultChecks.equal(
            200, api.send(token, PUT, "{\"id\": \"b\"}", null).status(), "a small write meanwhile");
        slowest = Math.max(slowest, System.nanoTime() - started);
        BoundedWaits.pause(Duration.ofMillis(500));
      }
      Map<String, Long> seconds = dismissed.join();
      ResultChecks.require(
          slowest < Duration.ofSeconds(20).toNanos(),
          "another client is served meanwhile: it waited " + slowest + " ns");
      // The pool of a store may have grown meanwhile, but by less than any one kind of client.
      BoundedWaits.until(
          () ->
              "the service has closed their connections: "
                  + sockets
                  + " sockets became "
                  + ProcessResourceUsage.sockets(service.process()),
          () -> ProcessResourceUsage.sockets(service.process()) < sockets + FEW);
      ResultChecks.equal(
          200, api.send(token, PUT, large, null).status(), "a large write afterwards");
      return "seconds until dismissed: %s; another client waited at most %s ms; every connection was closed"
          .formatted(seconds, slowest / 1_000_000);
    } finally {
      hangUp(deaf);
    }
  }

  /**
   * Keeps the slow clients sending until the service has closed all their connections. Returns the
   * seconds that each kind took.
   */
  private Map<String, Long> trickle() {
    Map<String, Long> dismissed = new LinkedHashMap<>();
    long started = System.nanoTime();
    BoundedWaits.until(
        () ->
            "all of "
                + kinds.stream().map(ClientGroup::name).toList()
                + " are dismissed: only "
                + dismissed
                + ". The others' answers: "
                + kinds.stream()
                    .flatMap(group -> group.clients().stream())
                    .filter(client -> !client.isClosedByService())
                    .map(RawClient::status)
                    .toList(),
        () -> {
          BoundedWaits.pause(Duration.ofSeconds(1));
          for (ClientGroup group : kinds) {
            group.clients().forEach(client -> client.send(group.trickle()));
            if (group.clients().stream().allMatch(RawClient::isClosedByService)) {
              dismissed.putIfAbsent(group.name(), (System.nanoTime() - started) / 1_000_000_000);
            }
          }
          return dismissed.size() == kinds.size();
        });
    return dismissed;
  }

  private static List<RawClient> open(int port, int count, Consumer<RawClient> first)
      throws IOException {
    List<RawClient> clients = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      clients.add(new RawClient(port));
      first.accept(clients.get(i));
    }
    return clients;
  }

  private static void hangUp(List<RawClient> clients) throws IOException {
    for (RawClient client : clients) {
      client.close();
    }
  }
}
