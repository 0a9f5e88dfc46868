package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.faults.load.FaultWorkload;
import dev.varve.benchmarks.faults.load.RequestTracker;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.lab.VarveServiceProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A fault scenario that steps the clock of a running service back, through libfaketime. */
final class ClockStepScenario {
  private ClockStepScenario() {}

  static String run(ScenarioContext scenarioContext) throws IOException {
    Path offset = scenarioContext.home().resolve("clock");
    set(offset, 0);
    Map<String, String> environment =
        Map.of(
            "LD_PRELOAD", library().toString(),
            "FAKETIME_TIMESTAMP_FILE", offset.toString(),
            "FAKETIME_CACHE_DURATION", "1",
            "FAKETIME_DONT_FAKE_MONOTONIC", "1",
            "FAKETIME_FORCE_MONOTONIC_FIX", "0");
    String store = scenarioContext.freshStore();
    try (FaultWorkload workload = scenarioContext.workload(store);
        VarveServiceProcess service = scenarioContext.serve(store, environment)) {
      RequestTracker tracker = workload.start(service.httpPort());
      workload.awaitProgress();
      List<Integer> steps =
          scenarioContext.settings().quick() ? List.of(3_600) : List.of(10, 3_600, 0, 43_200);
      for (int seconds : steps) {
        set(offset, seconds);
        workload.await(
            "the service's clock has stepped",
            () -> Math.abs(secondsBehind(service) - seconds) < 4);
        workload.awaitProgress();
      }
      ResultChecks.equal(Map.of(), tracker.errors(), "errors");
      return "set back by "
          + steps
          + " seconds, with no error; "
          + ScenarioContext.conclude(workload, service, store);
    }
  }

  private static void set(Path offset, int secondsBehind) throws IOException {
    Path next = Files.writeString(offset.resolveSibling("clock.next"), "-" + secondsBehind + "\n");
    Files.move(next, offset, StandardCopyOption.ATOMIC_MOVE);
  }

  /** By the Date header of an answer. */
  private static long secondsBehind(VarveServiceProcess service) {
    try {
      URLConnection call =
          URI.create("http://127.0.0.1:" + service.httpPort() + "/health/liveness")
              .toURL()
              .openConnection();
      call.getInputStream().close();
      return Instant.now().getEpochSecond() - call.getDate() / 1_000;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Path library() {
    return Stream.of(
            "/usr/lib/x86_64-linux-gnu",
            "/usr/lib/aarch64-linux-gnu",
            "/usr/lib64",
            "/usr/lib",
            "/usr/local/lib")
        .map(folder -> Path.of(folder, "faketime", "libfaketimeMT.so.1"))
        .filter(Files::exists)
        .findFirst()
        .orElseThrow(() -> new ScenarioSkippedException("libfaketime is not installed"));
  }
}
