package dev.varve.benchmarks.faults;

import dev.varve.Varve;
import dev.varve.benchmarks.faults.load.Api;
import dev.varve.benchmarks.faults.load.Waits;
import dev.varve.benchmarks.lab.Checks;
import dev.varve.benchmarks.lab.Service;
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

/** Clients that are slow, silent or gone, and more of them than the service has threads. */
final class Stragglers {
  private static final String PUT = "POST /v1/tables/things/records";
  private static final String READ = "GET /v1/tables/things/records/a";
  private static final int CROWD = 150;
  private static final int FEW = 20;

  /** An HTTP/2 preface and empty settings: all that a gRPC client says before its first call. */
  private static final String GRPC_GREETING = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n\0\0\0\4\0\0\0\0\0";

  /** Clients of one kind, and what each says every second. */
  private record Kind(String name, List<RawClient> clients, String trickle) {}

  private final List<Kind> kinds = new ArrayList<>();

  private Stragglers() {}

  static String run(Stage stage) throws IOException {
    Vitals.requireReadable();
    String store = stage.freshStore();
    try (Varve varve = Varve.open(store)) {
      varve.tenant("default").catalog().ensure(TableSchema.parse(Limit.TABLE));
    }
    Stragglers all = new Stragglers();
    try (Service service = stage.serve(store)) {
      return all.against(service, stage.tokens().of("default"));
    } finally {
      for (Kind kind : all.kinds) {
        hangUp(kind.clients());
      }
    }
  }

  private String against(Service service, String token) throws IOException {
    int port = service.httpPort();
    Api api = new Api(port);
    String large = "{\"id\": \"a\", \"note\": \"" + "x".repeat(1_000_000) + "\"}";
    Checks.equal(200, api.send(token, PUT, large, null).status(), "a large write");
    long sockets = Vitals.sockets(service.process());

    hangUp(open(port, CROWD, client -> client.begin(PUT, token, 1_000)));
    hangUp(open(port, FEW, client -> client.begin(READ, token, 0)));
    List<RawClient> deaf =
        open(
            port, FEW, client -> IntStream.range(0, 12).forEach(i -> client.begin(READ, token, 0)));
    kinds.add(new Kind("silent", open(port, FEW, client -> {}), ""));
    kinds.add(
        new Kind(
            "slow headers",
            open(port, FEW, client -> client.send(READ + " HTTP/1.1\r\nX: ")),
            "x"));
    kinds.add(
        new Kind(
            "slow large body", open(port, 1, client -> client.begin(PUT, token, 8 << 20)), " "));
    kinds.add(
        new Kind("slow bodies", open(port, CROWD, client -> client.begin(PUT, token, 1_000)), " "));
    kinds.add(new Kind("silent on gRPC", open(service.grpcPort(), FEW, client -> {}), ""));
    kinds.add(
        new Kind(
            "idle on gRPC",
            open(service.grpcPort(), FEW, client -> client.send(GRPC_GREETING)),
            ""));

    try {
      CompletableFuture<Map<String, Long>> dismissed = CompletableFuture.supplyAsync(this::trickle);
      long slowest = 0;
      while (!dismissed.isDone()) {
        long started = System.nanoTime();
        Checks.equal(
            200, api.send(token, PUT, "{\"id\": \"b\"}", null).status(), "a small write meanwhile");
        slowest = Math.max(slowest, System.nanoTime() - started);
        Waits.pause(Duration.ofMillis(500));
      }
      Map<String, Long> seconds = dismissed.join();
      Checks.require(
          slowest < Duration.ofSeconds(20).toNanos(),
          "another client is served meanwhile: it waited " + slowest + " ns");
      // The pool of a store may have grown meanwhile, but by less than any one kind of client.
      Waits.until(
          () ->
              "the service has closed their connections: "
                  + sockets
                  + " sockets became "
                  + Vitals.sockets(service.process()),
          () -> Vitals.sockets(service.process()) < sockets + FEW);
      Checks.equal(200, api.send(token, PUT, large, null).status(), "a large write afterwards");
      return "seconds until dismissed: %s; another client waited at most %s ms; every connection was closed"
          .formatted(seconds, slowest / 1_000_000);
    } finally {
      hangUp(deaf);
    }
  }

  /** Keeps them talking until each is dismissed. */
  private Map<String, Long> trickle() {
    Map<String, Long> dismissed = new LinkedHashMap<>();
    long started = System.nanoTime();
    Waits.until(
        () ->
            "all of "
                + kinds.stream().map(Kind::name).toList()
                + " are dismissed: only "
                + dismissed
                + ". The others' answers: "
                + kinds.stream()
                    .flatMap(kind -> kind.clients().stream())
                    .filter(client -> !client.isDismissed())
                    .map(RawClient::status)
                    .toList(),
        () -> {
          Waits.pause(Duration.ofSeconds(1));
          for (Kind kind : kinds) {
            kind.clients().forEach(client -> client.send(kind.trickle()));
            if (kind.clients().stream().allMatch(RawClient::isDismissed)) {
              dismissed.putIfAbsent(kind.name(), (System.nanoTime() - started) / 1_000_000_000);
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
