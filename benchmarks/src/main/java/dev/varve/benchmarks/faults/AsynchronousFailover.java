package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.faults.load.Traffic;
import dev.varve.benchmarks.faults.load.Workload;
import dev.varve.benchmarks.lab.Checks;
import dev.varve.benchmarks.lab.Service;
import dev.varve.testservers.PostgresPair;
import dev.varve.testservers.Scratch;
import java.io.IOException;
import java.util.List;

/**
 * Promotes an asynchronous standby that lacks PostgreSQL's newest commits, so that the store goes
 * back in time under a running service and its caches.
 *
 * <p>One tenant has the usual clients. Their steps build on each other, so they pause for the
 * failover and then send the lost steps again. A second tenant's clients write straight through it.
 */
final class AsynchronousFailover {
  private AsynchronousFailover() {}

  static String run(Stage stage) throws IOException {
    try (PostgresPair pair = PostgresPair.asynchronous(Scratch.root())) {
      String store = pair.url();
      try (Workload pausing = stage.workload(store);
          Workload steady = Workload.ofIndependentWrites(store, "steady", stage.tokens());
          Service service = stage.serve(store)) {
        Traffic traffic = steady.start(service.httpPort());
        work(pausing, service);
        long slowest = 0;
        for (int i = 0; i < stage.plan().repeats(); i++) {
          if (i > 0) {
            pair.rejoin();
          }
          pausing.markReplicated();
          steady.markReplicated();
          pair.awaitReplay();
          pair.standby().stop();
          work(pausing, service);
          steady.awaitNewSteps();
          stage.dawdle();
          pair.primary().kill();
          pausing.acceptLoss();
          steady.acceptLoss();
          pair.standby().start();
          pair.promote();
          long started = System.nanoTime();
          steady.awaitNewSteps();
          slowest = Math.max(slowest, System.nanoTime() - started);
          pausing.auditAndCheck(store);
          work(pausing, service);
        }
        steady.settle(service.httpPort());
        steady.auditAndCheck(store);
        pausing.auditAndCheck(store);
        Checks.require(pausing.lost() > 0 && steady.lost() > 0, "the failovers lost writes");
        for (String tenant : List.of(pausing.tenant(), steady.tenant())) {
          Ran verify = Ran.of(stage.launcher(store), "ledger", "verify", "--tenant", tenant);
          Checks.require(verify.status() == 0, "ledger verify passes: " + verify);
        }
        return "%s failovers; %s of %s acknowledged writes were lost, all newer than the standby; %s other steps were lost and sent again, and %s are each there once; %s requests failed, as %s; writes were served within %s ms of a promotion"
            .formatted(
                stage.plan().repeats(),
                steady.lost(),
                steady.acknowledged(),
                pausing.lost(),
                pausing.acknowledged(),
                traffic.failures(),
                traffic.errors().keySet(),
                slowest / 1_000_000);
      }
    }
  }

  /** Has each client take a step or more, and leaves none in doubt. */
  private static void work(Workload workload, Service service) {
    workload.start(service.httpPort());
    workload.awaitProgress();
    workload.settle(service.httpPort());
  }
}
