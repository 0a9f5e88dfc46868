package dev.varve.benchmarks.shop;

import java.util.List;

/**
 * The storage of the benchmark application, a small shop, which Varve and each peer implement. Each
 * call is one request, and a write is durable when it returns.
 */
public interface ShopStorage extends AutoCloseable {
  void put(String tenant, ShopOrder order) throws Exception;

  /**
   * How many orders the tenant has. Throws unless its audit trail is whole and has an entry for
   * each.
   */
  long checkedOrders(String tenant) throws Exception;

  @Override
  void close();

  /** A shop whose reads are measured too. */
  interface WithReads extends ShopStorage {
    /** Loads many at once, before a measurement. */
    void fill(String tenant, List<ShopOrder> orders) throws Exception;

    ShopOrder get(String tenant, long id) throws Exception;

    /** The customer's first 50 orders by id. */
    List<ShopOrder> ofCustomer(String tenant, String customer) throws Exception;
  }
}
