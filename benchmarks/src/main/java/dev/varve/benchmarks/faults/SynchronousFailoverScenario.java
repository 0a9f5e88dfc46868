package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.faults.load.BoundedWaits;
import dev.varve.benchmarks.faults.load.FaultWorkload;
import dev.varve.benchmarks.faults.load.RequestTracker;
import dev.varve.benchmarks.lab.VarveServiceProcess;
import dev.varve.testservers.PostgresPair;
import dev.varve.testservers.ScratchResources;
import java.io.IOException;
import java.time.Duration;

/**
 * Promotes PostgreSQL's synchronous standby under load. No acknowledged step may be lost or
 * doubled. The service is left alone.
 */
final class SynchronousFailoverScenario {
  private static final String WAITS_FOR_STANDBY =
      "SELECT count(*) > 0 FROM pg_stat_activity WHERE wait_event = 'SyncRep'";

  private SynchronousFailoverScenario() {}

  static String run(ScenarioContext scenarioContext) throws IOException {
    try (PostgresPair pair = PostgresPair.synchronous(ScratchResources.root());
        FaultWorkload workload = scenarioContext.workload(pair.url());
        VarveServiceProcess service = scenarioContext.serve(pair.url())) {
      RequestTracker tracker = workload.start(service.httpPort());
      workload.awaitProgress();
      int failovers =
          scenarioContext.settings().quick() ? 1 : 2 * scenarioContext.settings().repeats();
      long slowest = 0;
      for (int i = 0; i < failovers; i++) {
        if (i > 0) {
          pair.rejoin();
          pair.awaitReplay();
        }
        scenarioContext.pauseRandomly();
        if (i % 2 == 1) {
          pair.primary().kill();
        } else {
          restartWhileCommitsWait(pair, workload, tracker);
          pair.primary().kill();
          pair.standby().start();
        }
        pair.promote();
        long started = System.nanoTime();
        workload.awaitNewSteps();
        slowest = Math.max(slowest, System.nanoTime() - started);
      }
      return "%s failovers, %s of them after a restart while commits waited; %s requests failed, as %s; every client had a new step served within %s ms of a promotion; %s"
          .formatted(
              failovers,
              (failovers + 1) / 2,
              tracker.failures(),
              tracker.errors().keySet(),
              slowest / 1_000_000,
              ScenarioContext.conclude(workload, service, pair.url()));
    }
  }

  /**
   * After its restart the primary shows a commit that the standby never got. A service that
   * acknowledges the commit because it can read it loses that write in the failover.
   */
  private static void restartWhileCommitsWait(
      PostgresPair pair, FaultWorkload workload, RequestTracker tracker) {
    pair.standby().stop();
    pair.primary().await(WAITS_FOR_STANDBY);
    pair.primary().stop();
    pair.primary().start();
    int failures = tracker.failures();
    workload.await(
        "the service goes back to the restarted primary, or gives up",
        () -> pair.primary().sql(WAITS_FOR_STANDBY).equals("t") || tracker.failures() > failures);
    // Time for a wrong acknowledgement to reach its client.
    BoundedWaits.pause(Duration.ofMillis(500));
  }
}
