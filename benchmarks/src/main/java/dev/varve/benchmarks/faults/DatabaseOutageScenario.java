package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.faults.load.FaultWorkload;
import dev.varve.benchmarks.faults.load.RequestTracker;
import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.BenchmarkEnvironment;
import dev.varve.benchmarks.lab.VarveServiceProcess;
import java.io.IOException;

/**
 * A fault scenario that kills the database with SIGKILL under load, and restarts it. The service is
 * left alone.
 */
final class DatabaseOutageScenario {
  private DatabaseOutageScenario() {}

  static String run(ScenarioContext scenarioContext) throws IOException {
    String store = scenarioContext.freshStore();
    try (FaultWorkload workload = scenarioContext.workload(store);
        VarveServiceProcess service = scenarioContext.serve(store)) {
      RequestTracker tracker = workload.start(service.httpPort());
      workload.awaitProgress();
      long slowest = 0;
      for (int i = 0; i < scenarioContext.settings().repeats(); i++) {
        scenarioContext.pauseRandomly();
        int failures = tracker.failures();
        kill(scenarioContext.benchmarkEnvironment(), scenarioContext.backend());
        try {
          // Every third outage outlasts the service's own retries, so that clients must retry.
          if (i % 3 == 1) {
            workload.await("the outage is reported", () -> tracker.failures() > failures);
          }
        } finally {
          start(scenarioContext.benchmarkEnvironment(), scenarioContext.backend());
        }
        long started = System.nanoTime();
        workload.awaitProgress();
        slowest = Math.max(slowest, System.nanoTime() - started);
      }
      return "%s kills; %s requests failed, as %s; every client was served within %s ms of a restart; %s"
          .formatted(
              scenarioContext.settings().repeats(),
              tracker.failures(),
              tracker.errors().keySet(),
              slowest / 1_000_000,
              ScenarioContext.conclude(workload, service, store));
    }
  }

  private static void kill(BenchmarkEnvironment environment, BenchmarkBackend backend)
      throws IOException {
    if (backend == BenchmarkBackend.POSTGRES) {
      environment.postgres().kill();
    } else {
      environment.fdb().stop();
    }
  }

  private static void start(BenchmarkEnvironment environment, BenchmarkBackend backend)
      throws IOException {
    if (backend == BenchmarkBackend.POSTGRES) {
      environment.postgres().start();
    } else {
      environment.fdb().start();
    }
  }

  /**
   * Starts a server that has ended by itself, as its supervisor would, and tells whether it had.
   */
  static boolean restartIfDown(BenchmarkEnvironment environment, BenchmarkBackend backend)
      throws IOException {
    boolean ended =
        switch (backend) {
          case SQLITE -> false;
          case POSTGRES -> !environment.postgres().isRunning();
          case FDB -> !environment.fdb().isRunning();
        };
    if (ended) {
      kill(environment, backend);
      start(environment, backend);
    }
    return ended;
  }
}
