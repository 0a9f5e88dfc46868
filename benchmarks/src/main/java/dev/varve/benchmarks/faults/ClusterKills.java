package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.faults.load.Traffic;
import dev.varve.benchmarks.faults.load.Workload;
import dev.varve.benchmarks.lab.Service;
import dev.varve.testservers.FdbCluster;
import dev.varve.testservers.Scratch;
import java.io.IOException;

/**
 * Kills the processes of a FoundationDB cluster with SIGKILL, while two services share one tenant's
 * requests. The services are left alone.
 */
final class ClusterKills {
  private ClusterKills() {}

  static String run(Stage stage) throws IOException {
    try (FdbCluster cluster = FdbCluster.local(Scratch.root());
        Workload workload = stage.workload(cluster.url());
        Service first = stage.serve(cluster.url());
        Service second = stage.serve(cluster.url())) {
      Traffic traffic = workload.start(first.httpPort(), second.httpPort());
      workload.awaitProgress();
      int wholeKills = 0;
      long slowest = 0;
      for (int i = 0; i < stage.plan().repeats(); i++) {
        cluster.awaitFaultTolerance();
        stage.dawdle();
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
              stage.plan().repeats() - wholeKills,
              wholeKills,
              traffic.failures(),
              traffic.errors().keySet(),
              slowest / 1_000_000,
              Stage.conclude(workload, first, cluster.url()));
    }
  }
}
