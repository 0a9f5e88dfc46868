package dev.varve.benchmarks.suite;

import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.measure.InterleavedRunner;
import dev.varve.benchmarks.measure.LatencySample;
import dev.varve.benchmarks.shop.ShopOrder;
import dev.varve.benchmarks.shop.ShopStorage;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Puts new orders in a shop, for tenants chosen at random, and remembers how many were
 * acknowledged.
 */
final class OrderWriter implements LatencySample.TimedOperation {
  private final ShopStorage shop;
  private final List<String> tenants;
  private final AtomicLongArray written;

  OrderWriter(ShopStorage shop, List<String> tenants) {
    this.shop = shop;
    this.tenants = tenants;
    written = new AtomicLongArray(tenants.size());
  }

  @Override
  public void run() throws Exception {
    int tenant = BenchmarkContext.random(tenants.size());
    shop.put(tenants.get(tenant), ShopOrder.numbered(written.getAndIncrement(tenant)));
  }

  /** A failed put has ended the run, so every put was acknowledged. */
  void check() throws Exception {
    for (int i = 0; i < tenants.size(); i++) {
      ResultChecks.equal(
          written.get(i), shop.checkedOrders(tenants.get(i)), "orders of " + tenants.get(i));
    }
  }

  /**
   * Has the shops take turns under this many writers, and then checks that each holds every order.
   */
  static List<List<LatencySample>> measure(
      InterleavedRunner runner, int threads, List<String> tenants, List<ShopStorage> shops)
      throws Exception {
    List<OrderWriter> writers = shops.stream().map(shop -> new OrderWriter(shop, tenants)).toList();
    List<List<LatencySample>> samples =
        runner.measure(
            writers.stream()
                .map(writer -> runner.load(threads, writer))
                .toArray(InterleavedRunner.Side[]::new));
    for (OrderWriter writer : writers) {
      writer.check();
    }
    return samples;
  }
}
