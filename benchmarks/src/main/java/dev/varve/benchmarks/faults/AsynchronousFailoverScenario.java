package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.faults.load.FaultWorkload;
import dev.varve.benchmarks.faults.load.RequestTracker;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.lab.VarveServiceProcess;
import dev.varve.testservers.PostgresPair;
import dev.varve.testservers.ScratchResources;
import java.io.IOException;
import java.util.List;

/**
 * Promotes an asynchronous standby that lacks PostgreSQL's newest commits, so that the store goes
 * back in time under a running service and its caches.
 *
 * <p>One tenant has the usual clients. Their steps build on each other, so they pause for the
 * failover and then send the lost steps again. A second tenant's clients write straight through it.
 */
final class AsynchronousFailoverScenario {
  private AsynchronousFailoverScenario() {}

  static String run(ScenarioContext scenarioContext) throws IOException {
    try (PostgresPair pair = PostgresPair.asynchronous(ScratchResources.root())) {
      String store = pair.url();
      try (FaultWorkload pausing = scenarioContext.workload(store);
          FaultWorkload steady =
              FaultWorkload.ofIndependentWrites(store, "steady", scenarioContext.tokens());
          VarveServiceProcess service = scenarioContext.serve(store)) {
        RequestTracker tracker = steady.start(service.httpPort());
        work(pausing, service);
        long slowest = 0;
        for (int i = 0; i < scenarioContext.settings().repeats(); i++) {
          if (i > 0) {
            pair.rejoin();
          }
          pausing.markReplicated();
          steady.markReplicated();
          pair.awaitReplay();
          pair.standby().stop();
          work(pausing, service);
          steady.awaitNewSteps();
          scenarioContext.pauseRandomly();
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
        ResultChecks.require(pausing.lost() > 0 && steady.lost() > 0, "the failovers lost writes");
        for (String tenant : List.of(pausing.tenant(), steady.tenant())) {
          CommandResult verify =
              CommandResult.of(
                  scenarioContext.launcher(store), "ledger", "verify", "--tenant", tenant);
          ResultChecks.require(verify.status() == 0, "ledger verify passes: " + verify);
        }
        return "%s failovers; %s of %s acknowledged writes were lost, all newer than the standby; %s other steps were lost and sent again, and %s are each there once; %s requests failed, as %s; writes were served within %s ms of a promotion"
            .formatted(
                scenarioContext.settings().repeats(),
                steady.lost(),
                steady.acknowledged(),
                pausing.lost(),
                pausing.acknowledged(),
                tracker.failures(),
                tracker.errors().keySet(),
                slowest / 1_000_000);
      }
    }
  }

  /** Has each client take a step or more, and leaves none in doubt. */
  private static void work(FaultWorkload workload, VarveServiceProcess service) {
    workload.start(service.httpPort());
    workload.awaitProgress();
    workload.settle(service.httpPort());
  }
}
