package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.faults.load.FaultWorkload;
import dev.varve.benchmarks.faults.load.RequestTracker;
import dev.varve.benchmarks.lab.VarveServiceProcess;
import dev.varve.testservers.FdbCluster;
import dev.varve.testservers.ScratchResources;
import java.io.IOException;

/**
 * Kills the processes of a FoundationDB cluster with SIGKILL, while two services share one tenant's
 * requests. The services are left alone.
 */
final class ClusterKillScenario {
  private ClusterKillScenario() {}

  static String run(ScenarioContext scenarioContext) throws IOException {
    try (FdbCluster cluster = FdbCluster.local(ScratchResources.root());
        FaultWorkload workload = scenarioContext.workload(cluster.url());
        VarveServiceProcess first = scenarioContext.serve(cluster.url());
        VarveServiceProcess second = scenarioContext.serve(cluster.url())) {
      RequestTracker tracker = workload.start(first.httpPort(), second.httpPort());
      workload.awaitProgress();
      int wholeKills = 0;
      long slowest = 0;
      for (int i = 0; i < scenarioContext.settings().repeats(); i++) {
        cluster.awaitFaultTolerance();
        scenarioContext.pauseRandomly();
        // Each process in turn, and then all of them at once.
        int victim = i % (FdbCluster.PROCESSES + 1);
        if (victim < FdbCluster.PROCESSES) {
          cluster.kill(victim);
        } else {
          for (int process = 0; process < FdbCluster.PROCESSES; process++) {
            cluster.kill(process);
          }
          cluster.restart();
          wholeKills++;
        }
        long started = System.nanoTime();
        workload.awaitNewSteps();
        slowest = Math.max(slowest, System.nanoTime() - started);
        cluster.restart();
      }
      return "%s kills of one process and %s of all; %s requests failed, as %s; every client had a new step served within %s ms of a kill; %s"
          .formatted(
              scenarioContext.settings().repeats() - wholeKills,
              wholeKills,
              tracker.failures(),
              tracker.errors().keySet(),
              slowest / 1_000_000,
              ScenarioContext.conclude(workload, first, cluster.url()));
    }
  }
}
