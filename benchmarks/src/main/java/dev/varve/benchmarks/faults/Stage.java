package dev.varve.benchmarks.faults;

import dev.varve.benchmarks.faults.load.Tokens;
import dev.varve.benchmarks.faults.load.Waits;
import dev.varve.benchmarks.faults.load.Workload;
import dev.varve.benchmarks.lab.Backend;
import dev.varve.benchmarks.lab.Lab;
import dev.varve.benchmarks.lab.Launcher;
import dev.varve.benchmarks.lab.Service;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;

/** What one scenario runs on: a backend, a home with a key, and seeded chance. */
record Stage(
    Lab lab, Backend backend, Plan plan, Path home, Tokens tokens, SplittableRandom random) {
  static Stage of(Lab lab, Backend backend, Plan plan) throws IOException {
    Path home = lab.freshFolder();
    return new Stage(lab, backend, plan, home, new Tokens(home), new SplittableRandom(plan.seed()));
  }

  String freshStore() {
    return lab.freshStore(backend);
  }

  Launcher launcher(String store) {
    return new Launcher(home, store, "256m");
  }

  /** A service that lives for seconds, and so starts without the optimising compiler. */
  Service serve(String store) throws IOException {
    return serve(store, Map.of());
  }

  Service serve(String store, Map<String, String> environment) throws IOException {
    Map<String, String> all = new HashMap<>(environment);
    all.put(
        "VARVE_JAVA_OPTS",
        "-Xmx256m -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData -XX:+ExitOnOutOfMemoryError -Djava.io.tmpdir="
            + home);
    return new Service(launcher(store), all);
  }

  Workload workload(String store) {
    return new Workload(store, "acme", tokens);
  }

  /** Lets the clients work for a seeded time of up to 200 ms. */
  void dawdle() {
    Waits.pause(Duration.ofMillis(random.nextInt(200)));
  }

  /**
   * Ends a scenario: what is in doubt is repeated, and then the store is held to the clients'
   * counts.
   */
  static String conclude(Workload workload, Service service, String store) {
    workload.settle(service.httpPort());
    workload.auditAndCheck(store);
    return workload.acknowledged() + " acknowledged steps are each there once";
  }
}
