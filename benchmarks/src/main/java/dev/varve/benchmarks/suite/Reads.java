package dev.varve.benchmarks.suite;

import dev.varve.benchmarks.lab.Backend;
import dev.varve.benchmarks.lab.Checks;
import dev.varve.benchmarks.measure.Contest;
import dev.varve.benchmarks.measure.Sample;
import dev.varve.benchmarks.measure.Target;
import dev.varve.benchmarks.shop.JdbcShop;
import dev.varve.benchmarks.shop.Order;
import dev.varve.benchmarks.shop.Shop;
import dev.varve.benchmarks.shop.VarveShop;
import java.util.List;
import java.util.function.Function;
import java.util.stream.LongStream;

/** One reader, on 100 tenants with 1,000 orders each. Every answer is checked. */
public record Reads(Bench bench) implements Benchmark {
  private static final int PER_CUSTOMER = 50;
  private static final int ORDERS = PER_CUSTOMER * Order.CUSTOMERS;

  @Override
  public void run() throws Exception {
    List<String> tenants = Bench.tenants(bench.sized(100));
    List<Order> orders = LongStream.range(0, ORDERS).mapToObj(Order::numbered).toList();
    for (Backend backend : bench.lab().among(Backend.SQLITE, Backend.POSTGRES)) {
      try (VarveShop varve = VarveShop.create(bench.lab().freshStore(backend), tenants);
          JdbcShop jdbc =
              new JdbcShop(backend, bench.lab().freshDatabase(backend), tenants, true)) {
        for (String tenant : tenants) {
          varve.fill(tenant, orders);
          jdbc.fill(tenant, orders);
        }
        jdbc.analyze();
        race(
            "Point reads",
            backend,
            varve,
            jdbc,
            shop ->
                () -> {
                  int id = Bench.random(ORDERS);
                  Checks.equal(
                      orders.get(id),
                      shop.get(tenants.get(Bench.random(tenants.size())), id),
                      "an order");
                });
        race(
            "An index query of 50 rows",
            backend,
            varve,
            jdbc,
            shop ->
                () -> {
                  int customer = Bench.random(Order.CUSTOMERS);
                  List<Order> found =
                      shop.ofCustomer(
                          tenants.get(Bench.random(tenants.size())), Order.customer(customer));
                  Checks.equal(
                      orders.get(ORDERS - Order.CUSTOMERS + customer),
                      found.get(PER_CUSTOMER - 1),
                      "a customer's last order");
                });
      }
    }
  }

  private void race(
      String work,
      Backend backend,
      Shop.WithReads varve,
      Shop.WithReads jdbc,
      Function<Shop.WithReads, Sample.Operation> read)
      throws Exception {
    Contest contest = bench.contest();
    List<List<Sample>> samples =
        contest.between(contest.load(1, read.apply(varve)), contest.load(1, read.apply(jdbc)));
    bench
        .report()
        .peer(
            work,
            "JDBC on " + backend.title(),
            Target.rateAtLeast(0.7),
            samples.get(0),
            samples.get(1));
  }
}
