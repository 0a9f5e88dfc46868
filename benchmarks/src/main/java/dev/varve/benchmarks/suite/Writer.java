package dev.varve.benchmarks.suite;

import dev.varve.benchmarks.lab.Checks;
import dev.varve.benchmarks.measure.Sample;
import dev.varve.benchmarks.shop.Order;
import dev.varve.benchmarks.shop.Shop;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Puts new orders in a shop, for tenants chosen at random, and remembers how many were
 * acknowledged.
 */
final class Writer implements Sample.Operation {
  private final Shop shop;
  private final List<String> tenants;
  private final AtomicLongArray written;

  Writer(Shop shop, List<String> tenants) {
    this.shop = shop;
    this.tenants = tenants;
    written = new AtomicLongArray(tenants.size());
  }

  @Override
  public void run() throws Exception {
    int tenant = Bench.random(tenants.size());
    shop.put(tenants.get(tenant), Order.numbered(written.getAndIncrement(tenant)));
  }

  /** A failed put has ended the run, so every put was acknowledged. */
  void check() throws Exception {
    for (int i = 0; i < tenants.size(); i++) {
      Checks.equal(
          written.get(i), shop.checkedOrders(tenants.get(i)), "orders of " + tenants.get(i));
    }
  }
}
