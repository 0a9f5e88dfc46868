package dev.varve.benchmarks.shop;

import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.ResultChecks;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * The benchmark application's storage in plain JDBC: prepared statements, a pool, and one
 * transaction a request.
 */
public final class JdbcShop implements ShopStorage.WithReads {
  private static final String SELECT =
      "SELECT id, customer, status, amount, placed_at, note FROM orders WHERE tenant_id = ? AND ";

  private final JdbcAuditTable audit;
  private final boolean audited;
  private final JdbcConnectionPool writers;
  private final JdbcConnectionPool readers;

  public JdbcShop(BenchmarkBackend backend, String url, List<String> tenants, boolean audited)
      throws SQLException, InterruptedException {
    this.audited = audited;
    audit = new JdbcAuditTable(backend);
    // More writers on SQLite would only spin on its lock. On PostgreSQL they share flushes of the
    // log.
    writers = new JdbcConnectionPool(url, backend == BenchmarkBackend.SQLITE ? 1 : 32, true);
    writers.with(
        sql -> {
          sql.update(
              "CREATE TABLE orders (tenant_id text, id bigint, customer text NOT NULL, status text NOT NULL, amount bigint NOT NULL,"
                  + " placed_at bigint NOT NULL, note text NOT NULL, PRIMARY KEY (tenant_id, id))"
                  + audit.clustered());
          sql.update("CREATE INDEX by_customer ON orders (tenant_id, customer, id)");
          return audit.create(sql, tenants);
        });
    readers = new JdbcConnectionPool(url, 4, false);
  }

  @Override
  public void put(String tenant, ShopOrder order) throws SQLException, InterruptedException {
    String payload = audited ? PeerAuditRow.payloadOf(order) : "";
    writers.with(
        sql -> {
          insert(sql, tenant, order);
          return audited
              ? audit.append(sql, audit.lock(sql, tenant).next(tenant, payload), true)
              : PeerAuditRow.AuditHead.EMPTY;
        });
  }

  @Override
  public void fill(String tenant, List<ShopOrder> orders)
      throws SQLException, InterruptedException {
    writers.with(
        sql -> {
          for (ShopOrder order : orders) {
            insert(sql, tenant, order);
          }
          return true;
        });
  }

  /** Gives the planner statistics, as it would have in production. */
  public void analyze() throws SQLException, InterruptedException {
    writers.with(sql -> sql.update("ANALYZE orders"));
  }

  private static void insert(JdbcConnectionPool.Prepared sql, String tenant, ShopOrder order)
      throws SQLException {
    sql.update(
        "INSERT INTO orders VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (tenant_id, id) DO UPDATE SET customer = excluded.customer,"
            + " status = excluded.status, amount = excluded.amount, placed_at = excluded.placed_at, note = excluded.note",
        tenant,
        order.id(),
        order.customer(),
        order.status(),
        order.amount(),
        order.placedAt().toEpochMilli(),
        order.note());
  }

  @Override
  public ShopOrder get(String tenant, long id) throws SQLException, InterruptedException {
    return select(SELECT + "id = ?", tenant, id).get(0);
  }

  @Override
  public List<ShopOrder> ofCustomer(String tenant, String customer)
      throws SQLException, InterruptedException {
    return select(SELECT + "customer = ? ORDER BY id LIMIT 50", tenant, customer);
  }

  private List<ShopOrder> select(String query, Object... values)
      throws SQLException, InterruptedException {
    return readers.with(
        sql -> {
          List<ShopOrder> orders = new ArrayList<>();
          try (ResultSet rows = sql.query(query, values)) {
            while (rows.next()) {
              orders.add(
                  new ShopOrder(
                      rows.getLong(1),
                      rows.getString(2),
                      rows.getString(3),
                      rows.getLong(4),
                      Instant.ofEpochMilli(rows.getLong(5)),
                      rows.getString(6)));
            }
          }
          return orders;
        });
  }

  @Override
  public long checkedOrders(String tenant) throws SQLException, InterruptedException {
    return readers.with(
        sql -> {
          long orders = sql.number("SELECT count(*) FROM orders WHERE tenant_id = ?", tenant);
          ResultChecks.equal(audited ? orders : 0, audit.verify(sql, tenant), "audit rows");
          return orders;
        });
  }

  @Override
  public void close() {
    readers.close();
    writers.close();
  }
}
