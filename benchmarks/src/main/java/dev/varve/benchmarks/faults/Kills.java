package dev.varve.benchmarks.faults;

import dev.varve.Varve;
import dev.varve.benchmarks.faults.load.Traffic;
import dev.varve.benchmarks.faults.load.Waits;
import dev.varve.benchmarks.faults.load.Work;
import dev.varve.benchmarks.faults.load.Workload;
import dev.varve.benchmarks.lab.Checks;
import dev.varve.benchmarks.lab.Service;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Kills the service with SIGKILL in the middle of each kind of work in turn. */
final class Kills {
  private static final List<Work> AIMS =
      List.of(Work.REPLAY, Work.EXPIRY, Work.SCHEMA_CHANGE, Work.INGEST, Work.WRITE);

  private Kills() {}

  static String run(Stage stage) throws IOException {
    String store = stage.freshStore();
    Map<Work, Integer> inFlight = new EnumMap<>(Work.class);
    long acknowledged = 0;
    long repeated = 0;
    Service service = stage.serve(store);
    try {
      for (int round = 0; round < stage.plan().rounds(); round++) {
        try (Workload workload = new Workload(store, "round-" + round, stage.tokens())) {
          Traffic traffic = workload.start(service.httpPort());
          awaitMoment(workload, traffic, AIMS.get(round % AIMS.size()), stage.random());
          traffic.inFlight().forEach(work -> inFlight.merge(work, 1, Integer::sum));
          service.close();
          workload.stop();
          Checks.equal(Map.of(), traffic.errors(), "errors before the kill");
          // Nothing has the store open now, so this is its recovery.
          workload.auditAndCheck(store);
          service = stage.serve(store);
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
            System.err.println(stage.backend().title() + ": " + (round + 1) + " kills");
          }
        } catch (IOException | RuntimeException e) {
          throw new IllegalStateException("In round " + round + ": " + e.getMessage(), e);
        }
      }
    } finally {
      service.close();
    }
    return "%s kills, with these in flight: %s; %s acknowledged steps are each there once, %s of them repeated after a kill"
        .formatted(stage.plan().rounds(), inFlight, acknowledged, repeated);
  }

  /** Some way into a request of this kind, judged by how long the one before took. */
  private static void awaitMoment(
      Workload workload, Traffic traffic, Work aim, SplittableRandom random) {
    int request =
        2
            + random.nextInt(
                switch (aim) {
                  case WRITE -> 60;
                  case INGEST, EXPIRY -> 6;
                  default -> 2;
                });
    double fraction = random.nextDouble();
    workload.await("the service gets to " + aim, () -> traffic.begun(aim) >= request);
    Waits.pause(Duration.ofNanos((long) (fraction * traffic.latestNanos(aim))));
  }
}
