package dev.varve.benchmarks.suite;

import dev.varve.benchmarks.lab.ResultChecks;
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
}
