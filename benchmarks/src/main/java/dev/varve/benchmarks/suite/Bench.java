package dev.varve.benchmarks.suite;

import dev.varve.benchmarks.lab.Lab;
import dev.varve.benchmarks.lab.Launcher;
import dev.varve.benchmarks.measure.Contest;
import dev.varve.benchmarks.measure.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What every benchmark works with.
 *
 * @param divisor makes all data so many times smaller
 */
public record Bench(
    Lab lab, Contest contest, Report report, int divisor, @Nullable Path migrations) {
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
  Launcher launcher(String store, String heap) throws IOException {
    return new Launcher(lab.freshFolder(), store, heap);
  }
}
