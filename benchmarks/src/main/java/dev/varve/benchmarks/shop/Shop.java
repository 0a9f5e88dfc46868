package dev.varve.benchmarks.shop;

import java.util.List;

/** The application's storage. Each call is one request, and a write is durable when it returns. */
public interface Shop extends AutoCloseable {
  void put(String tenant, Order order) throws Exception;

  /**
   * How many orders the tenant has. Throws unless its audit trail is whole and has an entry for
   * each.
   */
  long checkedOrders(String tenant) throws Exception;

  @Override
  void close();

  /** A shop whose reads are measured too. */
  interface WithReads extends Shop {
    /** Loads many at once, before a measurement. */
    void fill(String tenant, List<Order> orders) throws Exception;

    Order get(String tenant, long id) throws Exception;

    /** The customer's first 50 orders by id. */
    List<Order> ofCustomer(String tenant, String customer) throws Exception;
  }
}
