package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.faults.load.FaultWorkload;
import dev.varve.benchmarks.faults.load.RequestTracker;
import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.lab.VarveServiceProcess;
import dev.varve.testservers.FaultInjectingProxy;
import dev.varve.testservers.FdbServer;
import dev.varve.testservers.ScratchResources;
import java.io.IOException;
import java.util.Map;

/**
 * Fault scenarios that cut a connection just before a commit arrives, or just before its answer
 * does.
 */
final class ConnectionCutScenarios {
  private ConnectionCutScenarios() {}

  /** Between the clients and the service. The client must retry. */
  static String ofClients(ScenarioContext scenarioContext) throws IOException {
    String store = scenarioContext.freshStore();
    try (FaultWorkload workload = scenarioContext.workload(store);
        VarveServiceProcess service = scenarioContext.serve(store);
        FaultInjectingProxy proxy = new FaultInjectingProxy(service.httpPort())) {
      RequestTracker tracker = workload.start(proxy.port());
      int cuts = cut(scenarioContext, workload, proxy);
      workload.stop();
      ResultChecks.require(tracker.failures() >= cuts, "each cut fails a request");
      ResultChecks.equal(Map.of(), tracker.errors(), "errors");
      return cuts + " cuts; " + ScenarioContext.conclude(workload, service, store);
    }
  }

  /** Between the service and its database. The service must find out what happened. */
  static String ofDatabase(ScenarioContext scenarioContext) throws IOException {
    if (scenarioContext.backend() == BenchmarkBackend.POSTGRES) {
      try (FaultInjectingProxy proxy =
          new FaultInjectingProxy(scenarioContext.benchmarkEnvironment().postgres().port())) {
        return through(
            scenarioContext,
            proxy,
            scenarioContext
                .freshStore()
                .replace(":" + proxy.serverPort() + "/", ":" + proxy.port() + "/"));
      }
    }
    try (FaultInjectingProxy proxy = new FaultInjectingProxy(ScratchResources.freePort());
        FdbServer server = FdbServer.behind(proxy)) {
      return through(scenarioContext, proxy, server.url());
    }
  }

  private static String through(
      ScenarioContext scenarioContext, FaultInjectingProxy proxy, String store) throws IOException {
    try (FaultWorkload workload = scenarioContext.workload(store);
        VarveServiceProcess service = scenarioContext.serve(store)) {
      RequestTracker tracker = workload.start(service.httpPort());
      int cuts = cut(scenarioContext, workload, proxy);
      return "%s cuts; %s requests failed, as %s; %s"
          .formatted(
              cuts,
              tracker.failures(),
              tracker.errors().keySet(),
              ScenarioContext.conclude(workload, service, store));
    }
  }

  private static int cut(
      ScenarioContext scenarioContext, FaultWorkload workload, FaultInjectingProxy proxy) {
    int cuts = 2 * scenarioContext.settings().repeats();
    for (int i = 0; i < cuts; i++) {
      scenarioContext.pauseRandomly();
      if (i % 2 == 0) {
        proxy.cutBefore(FaultWorkload.MARKER);
      } else {
        proxy.cutAfter(FaultWorkload.MARKER);
      }
      workload.await("a commit passes the proxy", () -> !proxy.isAboutToCut());
      workload.awaitProgress();
    }
    return cuts;
  }
}
