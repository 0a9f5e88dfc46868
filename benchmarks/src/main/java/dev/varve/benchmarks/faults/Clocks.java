package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.faults.load.Traffic;
import dev.varve.benchmarks.faults.load.Workload;
import dev.varve.benchmarks.lab.Checks;
import dev.varve.benchmarks.lab.Service;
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

/** Steps the clock of a running service back, through libfaketime. */
final class Clocks {
  private Clocks() {}

  static String run(Stage stage) throws IOException {
    Path offset = stage.home().resolve("clock");
    set(offset, 0);
    Map<String, String> environment =
        Map.of(
            "LD_PRELOAD", library().toString(),
            "FAKETIME_TIMESTAMP_FILE", offset.toString(),
            "FAKETIME_CACHE_DURATION", "1",
            "FAKETIME_DONT_FAKE_MONOTONIC", "1",
            "FAKETIME_FORCE_MONOTONIC_FIX", "0");
    String store = stage.freshStore();
    try (Workload workload = stage.workload(store);
        Service service = stage.serve(store, environment)) {
      Traffic traffic = workload.start(service.httpPort());
      workload.awaitProgress();
      List<Integer> steps = stage.plan().quick() ? List.of(3_600) : List.of(10, 3_600, 0, 43_200);
      for (int seconds : steps) {
        set(offset, seconds);
        workload.await(
            "the service's clock has stepped",
            () -> Math.abs(secondsBehind(service) - seconds) < 4);
        workload.awaitProgress();
      }
      Checks.equal(Map.of(), traffic.errors(), "errors");
      return "set back by "
          + steps
          + " seconds, with no error; "
          + Stage.conclude(workload, service, store);
    }
  }

  private static void set(Path offset, int secondsBehind) throws IOException {
    Path next = Files.writeString(offset.resolveSibling("clock.next"), "-" + secondsBehind + "\n");
    Files.move(next, offset, StandardCopyOption.ATOMIC_MOVE);
  }

  /** By the Date header of an answer. */
  private static long secondsBehind(Service service) {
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
        .orElseThrow(() -> new Skipped("libfaketime is not installed"));
  }
}
