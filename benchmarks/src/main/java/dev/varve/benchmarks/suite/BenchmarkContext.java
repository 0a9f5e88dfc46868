package dev.varve.benchmarks.suite;

import dev.varve.benchmarks.lab.BenchmarkEnvironment;
import dev.varve.benchmarks.lab.VarveLauncher;
import dev.varve.benchmarks.measure.BenchmarkReport;
import dev.varve.benchmarks.measure.InterleavedRunner;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What every benchmark runs with: the servers, the runner, the report and the data size.
 *
 * @param divisor the factor by which all data sizes are reduced
 */
public record BenchmarkContext(
    BenchmarkEnvironment environment,
    InterleavedRunner runner,
    BenchmarkReport report,
    int divisor,
    @Nullable Path migrations) {
  int sized(int full) {
    return Math.max(1, full / divisor);
  }

  static List<String> tenants(int count) {
    return IntStream.range(0, count).mapToObj(i -> "tenant-" + i).toList();
  }

  static int random(int bound) {
    return ThreadLocalRandom.current().nextInt(bound);
  }

  /** The command line, in a new home, on this store. */
  VarveLauncher launcher(String store, String heap) throws IOException {
    return new VarveLauncher(environment.freshFolder(), store, heap);
  }
}
