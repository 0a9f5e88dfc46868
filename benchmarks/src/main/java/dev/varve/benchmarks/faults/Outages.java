package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.faults.load.Traffic;
import dev.varve.benchmarks.faults.load.Workload;
import dev.varve.benchmarks.lab.Backend;
import dev.varve.benchmarks.lab.Lab;
import dev.varve.benchmarks.lab.Service;
import java.io.IOException;

/** Kills the database with SIGKILL under load, and starts it again. The service is left alone. */
final class Outages {
  private Outages() {}

  static String run(Stage stage) throws IOException {
    String store = stage.freshStore();
    try (Workload workload = stage.workload(store);
        Service service = stage.serve(store)) {
      Traffic traffic = workload.start(service.httpPort());
      workload.awaitProgress();
      long slowest = 0;
      for (int i = 0; i < stage.plan().repeats(); i++) {
        stage.dawdle();
        int failures = traffic.failures();
        kill(stage.lab(), stage.backend());
        try {
          // Every third outage outlasts the service's patience, so that clients must repeat.
          if (i % 3 == 1) {
            workload.await("the outage is reported", () -> traffic.failures() > failures);
          }
        } finally {
          start(stage.lab(), stage.backend());
        }
        long started = System.nanoTime();
        workload.awaitProgress();
        slowest = Math.max(slowest, System.nanoTime() - started);
      }
      return "%s kills; %s requests failed, as %s; every client was served within %s ms of a restart; %s"
          .formatted(
              stage.plan().repeats(),
              traffic.failures(),
              traffic.errors().keySet(),
              slowest / 1_000_000,
              Stage.conclude(workload, service, store));
    }
  }

  private static void kill(Lab lab, Backend backend) throws IOException {
    if (backend == Backend.POSTGRES) {
      lab.postgres().kill();
    } else {
      lab.fdb().stop();
    }
  }

  private static void start(Lab lab, Backend backend) throws IOException {
    if (backend == Backend.POSTGRES) {
      lab.postgres().start();
    } else {
      lab.fdb().start();
    }
  }

  /**
   * Starts a server that has ended by itself, as its supervisor would, and tells whether it had.
   */
  static boolean revive(Lab lab, Backend backend) throws IOException {
    boolean ended =
        switch (backend) {
          case SQLITE -> false;
          case POSTGRES -> !lab.postgres().isRunning();
          case FDB -> !lab.fdb().isRunning();
        };
    if (ended) {
      kill(lab, backend);
      start(lab, backend);
    }
    return ended;
  }
}
