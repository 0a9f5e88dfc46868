package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.faults.load.Traffic;
import dev.varve.benchmarks.faults.load.Workload;
import dev.varve.benchmarks.lab.Backend;
import dev.varve.benchmarks.lab.Checks;
import dev.varve.benchmarks.lab.Service;
import dev.varve.testservers.FdbServer;
import dev.varve.testservers.Proxy;
import dev.varve.testservers.Scratch;
import java.io.IOException;
import java.util.Map;

/** Cuts a connection just before a commit arrives, and just before its answer does. */
final class Cuts {
  private Cuts() {}

  /** Between the clients and the service. It is the client that must repeat. */
  static String ofClients(Stage stage) throws IOException {
    String store = stage.freshStore();
    try (Workload workload = stage.workload(store);
        Service service = stage.serve(store);
        Proxy proxy = new Proxy(service.httpPort())) {
      Traffic traffic = workload.start(proxy.port());
      int cuts = cut(stage, workload, proxy);
      workload.stop();
      Checks.require(traffic.failures() >= cuts, "each cut fails a request");
      Checks.equal(Map.of(), traffic.errors(), "errors");
      return cuts + " cuts; " + Stage.conclude(workload, service, store);
    }
  }

  /** Between the service and its database. The service must find out what happened. */
  static String ofDatabase(Stage stage) throws IOException {
    if (stage.backend() == Backend.POSTGRES) {
      try (Proxy proxy = new Proxy(stage.lab().postgres().port())) {
        return through(
            stage,
            proxy,
            stage.freshStore().replace(":" + proxy.serverPort() + "/", ":" + proxy.port() + "/"));
      }
    }
    try (Proxy proxy = new Proxy(Scratch.freePort());
        FdbServer server = FdbServer.behind(proxy)) {
      return through(stage, proxy, server.url());
    }
  }

  private static String through(Stage stage, Proxy proxy, String store) throws IOException {
    try (Workload workload = stage.workload(store);
        Service service = stage.serve(store)) {
      Traffic traffic = workload.start(service.httpPort());
      int cuts = cut(stage, workload, proxy);
      return "%s cuts; %s requests failed, as %s; %s"
          .formatted(
              cuts,
              traffic.failures(),
              traffic.errors().keySet(),
              Stage.conclude(workload, service, store));
    }
  }

  private static int cut(Stage stage, Workload workload, Proxy proxy) {
    int cuts = 2 * stage.plan().repeats();
    for (int i = 0; i < cuts; i++) {
      stage.dawdle();
      if (i % 2 == 0) {
        proxy.cutBefore(Workload.MARKER);
      } else {
        proxy.cutAfter(Workload.MARKER);
      }
      workload.await("a commit passes the proxy", () -> !proxy.isAboutToCut());
      workload.awaitProgress();
    }
    return cuts;
  }
}
