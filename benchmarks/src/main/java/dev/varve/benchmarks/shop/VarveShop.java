package dev.varve.benchmarks.shop;

import static dev.varve.records.Filter.eq;
import static dev.varve.records.Query.where;

import dev.varve.Varve;
import dev.varve.benchmarks.lab.ParallelSetup;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.ledger.Verification;
import dev.varve.records.Query;
import dev.varve.records.Table;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The benchmark application's storage on Varve's public API, embedded or remote. */
public final class VarveShop implements ShopStorage.WithReads {
  private final Varve varve;
  private final Map<String, Table<ShopOrder>> tables = new ConcurrentHashMap<>();

  /** On a store whose tenants have the table. */
  public VarveShop(Varve varve) {
    this.varve = varve;
  }

  /** On a new store with these tenants. */
  public static VarveShop create(String url, List<String> tenants) throws Exception {
    return create(url, tenants, ShopOrder.SCHEMA);
  }

  /** The same, with a variant of the orders' schema. */
  public static VarveShop create(String url, List<String> tenants, TableSchema schema)
      throws Exception {
    Varve varve = Varve.open(url);
    ParallelSetup.each(
        tenants.size(),
        i -> {
          varve.tenants().create(tenants.get(i));
          varve.tenant(tenants.get(i)).catalog().ensure(schema);
        });
    return new VarveShop(varve);
  }

  public Varve varve() {
    return varve;
  }

  private Table<ShopOrder> table(String tenant) {
    return tables.computeIfAbsent(
        tenant, name -> varve.tenant(name).table("orders", ShopOrder.class));
  }

  @Override
  public void put(String tenant, ShopOrder order) {
    table(tenant).put(order);
  }

  @Override
  public void fill(String tenant, List<ShopOrder> orders) {
    table(tenant).putAll(orders);
  }

  @Override
  public ShopOrder get(String tenant, long id) {
    return table(tenant).get(id).orElseThrow();
  }

  @Override
  public List<ShopOrder> ofCustomer(String tenant, String customer) {
    return table(tenant).query(where(eq("customer", customer)).limit(50)).toList();
  }

  @Override
  public long checkedOrders(String tenant) {
    long orders = table(tenant).query(Query.all()).count();
    Verification chain = varve.tenant(tenant).ledger().verify();
    // The tenant's creation and the table's are entries too.
    ResultChecks.require(
        chain.intact() && chain.verified() >= orders + 2, "the ledger of " + tenant + " is whole");
    return orders;
  }

  @Override
  public void close() {
    varve.close();
  }
}
