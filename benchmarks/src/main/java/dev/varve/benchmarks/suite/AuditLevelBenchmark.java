package dev.varve.benchmarks.suite;

import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.measure.LatencySample;
import dev.varve.benchmarks.measure.PerformanceTarget;
import dev.varve.benchmarks.shop.ReleasedShop;
import dev.varve.benchmarks.shop.ShopOrder;
import dev.varve.benchmarks.shop.ShopStorage;
import dev.varve.benchmarks.shop.VarveShop;
import dev.varve.schema.AuditLevel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs the write benchmark's work on a table of each audit level, and on the released build if the
 * system property {@code varve.release} names its jar.
 */
public record AuditLevelBenchmark(BenchmarkContext bench) implements RunnableBenchmark {
  @Override
  public void run() throws Exception {
    for (BenchmarkBackend backend :
        bench.environment().available(BenchmarkBackend.SQLITE, BenchmarkBackend.POSTGRES)) {
      compare("64 writers, one tenant, " + backend.title(), backend, 64);
      compare("One writer, " + backend.title(), backend, 1);
    }
  }

  private void compare(String work, BenchmarkBackend backend, int writers) throws Exception {
    List<String> tenants = BenchmarkContext.tenants(1);
    String release = System.getProperty("varve.release");
    List<ShopStorage> shops = new ArrayList<>();
    try {
      for (AuditLevel level : AuditLevel.values()) {
        shops.add(
            VarveShop.create(
                bench.environment().freshStore(backend),
                tenants,
                ShopOrder.SCHEMA.withAudit(level)));
      }
      if (release != null) {
        shops.add(
            new ReleasedShop(Path.of(release), bench.environment().freshStore(backend), tenants));
      }
      List<List<LatencySample>> samples =
          OrderWriter.measure(bench.runner(), writers, tenants, shops);
      if (release == null) {
        bench.report().skipped(work + ", against the release", "varve.release is not set");
      } else {
        report(work + ": `keys`", "the release", 1, samples.get(0), samples.get(3));
      }
      report(work + ": `private`", "`keys`", 0.85, samples.get(1), samples.get(0));
      report(work + ": `versions`", "`keys`", 0.7, samples.get(2), samples.get(0));
    } finally {
      shops.forEach(ShopStorage::close);
    }
  }

  private void report(
      String work,
      String against,
      double target,
      List<LatencySample> own,
      List<LatencySample> other) {
    bench.report().compare(work, against, PerformanceTarget.rateAtLeast(target), own, other);
  }
}
