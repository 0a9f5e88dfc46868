package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.faults.load.BoundedWaits;
import dev.varve.benchmarks.faults.load.FaultWorkload;
import dev.varve.benchmarks.faults.load.TestTokenSigner;
import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.BenchmarkEnvironment;
import dev.varve.benchmarks.lab.VarveLauncher;
import dev.varve.benchmarks.lab.VarveServiceProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * What one fault scenario runs with: a backend, a Varve home directory with a token key, and a
 * seeded random generator.
 */
record ScenarioContext(
    BenchmarkEnvironment benchmarkEnvironment,
    BenchmarkBackend backend,
    FaultRunSettings settings,
    Path home,
    TestTokenSigner tokens,
    SplittableRandom random) {
  static ScenarioContext of(
      BenchmarkEnvironment benchmarkEnvironment,
      BenchmarkBackend backend,
      FaultRunSettings settings)
      throws IOException {
    Path home = benchmarkEnvironment.freshFolder();
    return new ScenarioContext(
        benchmarkEnvironment,
        backend,
        settings,
        home,
        new TestTokenSigner(home),
        new SplittableRandom(settings.seed()));
  }

  String freshStore() {
    return benchmarkEnvironment.freshStore(backend);
  }

  VarveLauncher launcher(String store) {
    return new VarveLauncher(home, store, "256m");
  }

  /** A service that lives for seconds, and so starts without the optimising compiler. */
  VarveServiceProcess serve(String store) throws IOException {
    return serve(store, Map.of());
  }

  VarveServiceProcess serve(String store, Map<String, String> environment) throws IOException {
    Map<String, String> all = new HashMap<>(environment);
    all.put(
        "VARVE_JAVA_OPTS",
        "-Xmx256m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData -XX:+ExitOnOutOfMemoryError -Djava.io.tmpdir="
            + home);
    return new VarveServiceProcess(launcher(store), all);
  }

  FaultWorkload workload(String store) {
    return new FaultWorkload(store, "acme", tokens);
  }

  /** Lets the clients work for a seeded time of up to 200 ms. */
  void pauseRandomly() {
    BoundedWaits.pause(Duration.ofMillis(random.nextInt(200)));
  }

  /**
   * Ends a scenario: retries the unacknowledged steps, and then checks the store against the
   * clients' counts.
   */
  static String conclude(FaultWorkload workload, VarveServiceProcess service, String store) {
    workload.settle(service.httpPort());
    workload.auditAndCheck(store);
    return workload.acknowledged() + " acknowledged steps are each there once";
  }
}
