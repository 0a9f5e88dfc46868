package dev.varve.benchmarks.suite;

import dev.varve.Varve;
import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.ParallelSetup;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.measure.InterleavedRunner;
import dev.varve.benchmarks.measure.LatencySample;
import dev.varve.benchmarks.measure.PerformanceTarget;
import dev.varve.benchmarks.shop.ShopOrder;
import java.util.List;

/**
 * Compares point reads in a store of 1,000,000 tenants and one of 1,000. Tenants are chosen at
 * random, and each has a table and a row. Both stores share this JVM's heap.
 */
public record ManyTenantsBenchmark(BenchmarkContext bench) implements RunnableBenchmark {
  @Override
  public void run() throws Exception {
    int many = bench.sized(1_000_000) / (bench.divisor() > 1 ? 10 : 1);
    int few = bench.sized(1_000);
    try (Varve large = filled(many);
        Varve small = filled(few)) {
      InterleavedRunner runner = bench.runner();
      List<List<LatencySample>> samples =
          runner.measure(
              runner.load(1, () -> read(large, many)), runner.load(1, () -> read(small, few)));
      bench
          .report()
          .compare(
              "Read p99 with 1,000,000 tenants",
              "with 1,000, on SQLite",
              PerformanceTarget.p99AtMost(1.5),
              samples.get(0),
              samples.get(1));
    }
  }

  private Varve filled(int tenants) throws Exception {
    String store = bench.environment().freshStore(BenchmarkBackend.SQLITE);
    try (Varve varve = Varve.open(store)) {
      ParallelSetup.each(
          tenants,
          i -> {
            varve.tenants().create(name(i));
            varve.tenant(name(i)).catalog().ensure(ShopOrder.SCHEMA);
            varve.tenant(name(i)).table("orders", ShopOrder.class).put(ShopOrder.numbered(i));
          });
    }
    return Varve.open(store);
  }

  private static void read(Varve varve, int tenants) {
    int tenant = BenchmarkContext.random(tenants);
    ResultChecks.require(
        varve.tenant(name(tenant)).table("orders").get((long) tenant).isPresent(),
        "each tenant has its own order");
  }

  private static String name(int tenant) {
    return "tenant-" + (1_000_000 + tenant);
  }
}
