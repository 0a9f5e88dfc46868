package dev.varve.benchmarks.suite;

import dev.varve.Varve;
import dev.varve.benchmarks.lab.Backend;
import dev.varve.benchmarks.lab.Bulk;
import dev.varve.benchmarks.lab.Checks;
import dev.varve.benchmarks.measure.Contest;
import dev.varve.benchmarks.measure.Sample;
import dev.varve.benchmarks.measure.Target;
import dev.varve.benchmarks.shop.Order;
import java.util.List;

/**
 * Point reads for tenants chosen at random, each of which has a table and a row. Both stores share
 * this JVM's heap.
 */
public record ManyTenants(Bench bench) implements Benchmark {
  @Override
  public void run() throws Exception {
    int many = bench.sized(1_000_000) / (bench.divisor() > 1 ? 10 : 1);
    int few = bench.sized(1_000);
    try (Varve large = filled(many);
        Varve small = filled(few)) {
      Contest contest = bench.contest();
      List<List<Sample>> samples =
          contest.between(
              contest.load(1, () -> read(large, many)), contest.load(1, () -> read(small, few)));
      bench
          .report()
          .compare(
              "Read p99 with 1,000,000 tenants",
              "with 1,000, on SQLite",
              Target.p99AtMost(1.5),
              samples.get(0),
              samples.get(1));
    }
  }

  private Varve filled(int tenants) throws Exception {
    String store = bench.lab().freshStore(Backend.SQLITE);
    try (Varve varve = Varve.open(store)) {
      Bulk.each(
          tenants,
          i -> {
            varve.tenants().create(name(i));
            varve.tenant(name(i)).catalog().ensure(Order.SCHEMA);
            varve.tenant(name(i)).table("orders", Order.class).put(Order.numbered(i));
          });
    }
    return Varve.open(store);
  }

  private static void read(Varve varve, int tenants) {
    int tenant = Bench.random(tenants);
    Checks.require(
        varve.tenant(name(tenant)).table("orders").get((long) tenant).isPresent(),
        "each tenant has its own order");
  }

  private static String name(int tenant) {
    return "tenant-" + (1_000_000 + tenant);
  }
}
