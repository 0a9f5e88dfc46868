package dev.varve.benchmarks.faults;

import dev.varve.Varve;
import dev.varve.benchmarks.faults.load.BoundedWaits;
import dev.varve.benchmarks.faults.load.FaultWorkload;
import dev.varve.benchmarks.faults.load.RequestKind;
import dev.varve.benchmarks.faults.load.RequestTracker;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.lab.VarveServiceProcess;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** A fault scenario that kills the service with SIGKILL during each kind of request in turn. */
final class ServiceKillScenario {
  private static final List<RequestKind> TARGETED_REQUESTS =
      List.of(
          RequestKind.REPLAY,
          RequestKind.EXPIRY,
          RequestKind.SCHEMA_CHANGE,
          RequestKind.INGEST,
          RequestKind.WRITE);

  private ServiceKillScenario() {}

  static String run(ScenarioContext scenarioContext) throws IOException {
    String store = scenarioContext.freshStore();
    Map<RequestKind, Integer> inFlight = new EnumMap<>(RequestKind.class);
    long acknowledged = 0;
    long repeated = 0;
    VarveServiceProcess service = scenarioContext.serve(store);
    try {
      for (int round = 0; round < scenarioContext.settings().rounds(); round++) {
        try (FaultWorkload workload =
            new FaultWorkload(store, "round-" + round, scenarioContext.tokens())) {
          RequestTracker tracker = workload.start(service.httpPort());
          awaitMoment(
              workload,
              tracker,
              TARGETED_REQUESTS.get(round % TARGETED_REQUESTS.size()),
              scenarioContext.random());
          tracker.inFlight().forEach(kind -> inFlight.merge(kind, 1, Integer::sum));
          service.close();
          workload.stop();
          ResultChecks.equal(Map.of(), tracker.errors(), "errors before the kill");
          // Nothing has the store open now, so this is its recovery.
          workload.auditAndCheck(store);
          service = scenarioContext.serve(store);
          repeated += workload.settle(service.httpPort());
          acknowledged += workload.acknowledged();
          try (Varve varve = Varve.open(store)) {
            workload.audit(varve);
            // Each check reads the whole store. A tenant stays for two, before and after its
            // repeats.
            if (round > 0) {
              varve.tenants().delete("round-" + (round - 1));
            }
          }
          if (round % 10 == 9) {
            System.err.println(scenarioContext.backend().title() + ": " + (round + 1) + " kills");
          }
        } catch (IOException | RuntimeException e) {
          throw new IllegalStateException("In round " + round + ": " + e.getMessage(), e);
        }
      }
    } finally {
      service.close();
    }
    return "%s kills, with these in flight: %s; %s acknowledged steps are each there once, %s of them repeated after a kill"
        .formatted(scenarioContext.settings().rounds(), inFlight, acknowledged, repeated);
  }

  /**
   * Waits until a request of this kind is partly done, estimated from how long the previous one
   * took.
   */
  private static void awaitMoment(
      FaultWorkload workload, RequestTracker tracker, RequestKind aim, SplittableRandom random) {
    int request =
        2
            + random.nextInt(
                switch (aim) {
                  case WRITE -> 60;
                  case INGEST, EXPIRY -> 6;
                  default -> 2;
                });
    double fraction = random.nextDouble();
    workload.await("the service gets to " + aim, () -> tracker.begun(aim) >= request);
    BoundedWaits.pause(Duration.ofNanos((long) (fraction * tracker.latestNanos(aim))));
  }
}
