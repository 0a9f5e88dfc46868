package dev.varve.benchmarks.suite;

import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.lab.VarveLauncher;
import dev.varve.benchmarks.measure.LatencySample;
import dev.varve.benchmarks.measure.PerformanceTarget;
import dev.varve.benchmarks.shop.ShopOrder;
import dev.varve.benchmarks.shop.VarveShop;
import dev.varve.schema.AuditLevel;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Measures how the time of {@code store check} grows with ten times the rows, at each audit level,
 * in a heap of 128 MB, on SQLite.
 */
public record CheckScalingBenchmark(BenchmarkContext bench) implements RunnableBenchmark {
  private static final int ROWS = 25_000;
  private static final int ROWS_PER_ENTRY = 50;

  @Override
  public void run() throws Exception {
    for (AuditLevel level : AuditLevel.values()) {
      ProcessBuilder least = check(level, 1);
      ProcessBuilder small = check(level, bench.sized(ROWS));
      ProcessBuilder large = check(level, 10 * bench.sized(ROWS));
      List<LatencySample> smallTimes = new ArrayList<>();
      List<LatencySample> largeTimes = new ArrayList<>();
      for (int round = 0; round < Math.min(3, bench.runner().rounds()); round++) {
        // A JVM's start is in both times, and would hide even a cost that grew with the square.
        LatencySample start = StartupBenchmark.timed(least, 0);
        smallTimes.add(StartupBenchmark.timed(small, 0).beyond(start));
        largeTimes.add(StartupBenchmark.timed(large, 0).beyond(start));
      }
      bench
          .report()
          .compare(
              "Check 250,000 `" + level + "` rows",
              "a tenth of that",
              PerformanceTarget.timeAtMost(11),
              largeTimes,
              smallTimes);
    }
  }

  /** The command that checks a new store of this many rows. */
  private ProcessBuilder check(AuditLevel level, int rows) throws Exception {
    VarveLauncher varve =
        bench.launcher(bench.environment().freshStore(BenchmarkBackend.SQLITE), "128m");
    List<String> tenants = BenchmarkContext.tenants(1);
    try (VarveShop shop =
        VarveShop.create(varve.store(), tenants, ShopOrder.SCHEMA.withAudit(level))) {
      for (int from = 0; from < rows; from += ROWS_PER_ENTRY) {
        shop.fill(
            tenants.get(0),
            IntStream.range(from, Math.min(rows, from + ROWS_PER_ENTRY))
                .mapToObj(ShopOrder::numbered)
                .toList());
      }
      long stored = shop.varve().tenants().describe(tenants.get(0)).usage().rows();
      ResultChecks.equal((long) rows, stored, "rows to check");
    }
    return varve.command("store", "check");
  }
}
