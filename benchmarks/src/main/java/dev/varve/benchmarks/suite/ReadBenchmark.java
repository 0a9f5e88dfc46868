package dev.varve.benchmarks.suite;

import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.measure.InterleavedRunner;
import dev.varve.benchmarks.measure.LatencySample;
import dev.varve.benchmarks.measure.PerformanceTarget;
import dev.varve.benchmarks.shop.JdbcShop;
import dev.varve.benchmarks.shop.ShopOrder;
import dev.varve.benchmarks.shop.ShopStorage;
import dev.varve.benchmarks.shop.VarveShop;
import java.util.List;
import java.util.function.Function;
import java.util.stream.LongStream;

/**
 * Compares point reads and index queries with JDBC: one reader, on 100 tenants with 1,000 orders
 * each. Every answer is checked.
 */
public record ReadBenchmark(BenchmarkContext bench) implements RunnableBenchmark {
  private static final int PER_CUSTOMER = 50;
  private static final int ORDERS = PER_CUSTOMER * ShopOrder.CUSTOMERS;

  @Override
  public void run() throws Exception {
    List<String> tenants = BenchmarkContext.tenants(bench.sized(100));
    List<ShopOrder> orders = LongStream.range(0, ORDERS).mapToObj(ShopOrder::numbered).toList();
    for (BenchmarkBackend backend :
        bench.environment().available(BenchmarkBackend.SQLITE, BenchmarkBackend.POSTGRES)) {
      try (VarveShop varve = VarveShop.create(bench.environment().freshStore(backend), tenants);
          JdbcShop jdbc =
              new JdbcShop(backend, bench.environment().freshDatabase(backend), tenants, true)) {
        for (String tenant : tenants) {
          varve.fill(tenant, orders);
          jdbc.fill(tenant, orders);
        }
        jdbc.analyze();
        compare(
            "Point reads",
            backend,
            varve,
            jdbc,
            shop ->
                () -> {
                  int id = BenchmarkContext.random(ORDERS);
                  ResultChecks.equal(
                      orders.get(id),
                      shop.get(tenants.get(BenchmarkContext.random(tenants.size())), id),
                      "an order");
                });
        compare(
            "An index query of 50 rows",
            backend,
            varve,
            jdbc,
            shop ->
                () -> {
                  int customer = BenchmarkContext.random(ShopOrder.CUSTOMERS);
                  List<ShopOrder> found =
                      shop.ofCustomer(
                          tenants.get(BenchmarkContext.random(tenants.size())),
                          ShopOrder.customer(customer));
                  ResultChecks.equal(
                      orders.get(ORDERS - ShopOrder.CUSTOMERS + customer),
                      found.get(PER_CUSTOMER - 1),
                      "a customer's last order");
                });
      }
    }
  }

  private void compare(
      String work,
      BenchmarkBackend backend,
      ShopStorage.WithReads varve,
      ShopStorage.WithReads jdbc,
      Function<ShopStorage.WithReads, LatencySample.TimedOperation> read)
      throws Exception {
    InterleavedRunner runner = bench.runner();
    List<List<LatencySample>> samples =
        runner.measure(runner.load(1, read.apply(varve)), runner.load(1, read.apply(jdbc)));
    bench
        .report()
        .peer(
            work,
            "JDBC on " + backend.title(),
            PerformanceTarget.rateAtLeast(0.7),
            samples.get(0),
            samples.get(1));
  }
}
