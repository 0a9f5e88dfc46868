package dev.varve.benchmarks.suite;

import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.ParallelSetup;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.shop.ShopOrder;
import dev.varve.benchmarks.shop.VarveShop;
import dev.varve.catalog.EnsureOptions;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/**
 * Measures the stored bytes that one more schema generation adds, when 10,000 tenants make the same
 * change.
 */
public record HistorySizeBenchmark(BenchmarkContext bench) implements RunnableBenchmark {
  @Override
  public void run() throws Exception {
    List<String> tenants = BenchmarkContext.tenants(bench.sized(10_000));
    String store = bench.environment().freshStore(BenchmarkBackend.SQLITE);
    TableSchema next = ShopOrder.SCHEMA.toBuilder().column("coupon", ColumnType.TEXT).build();
    try (VarveShop shop = VarveShop.create(store, tenants);
        Connection file = DriverManager.getConnection("jdbc:" + store)) {
      long before = stored(file, false);
      long ledgerBefore = stored(file, true);
      ParallelSetup.each(
          tenants.size(),
          i ->
              shop.varve()
                  .as("deploy")
                  .tenant(tenants.get(i))
                  .catalog()
                  .ensure(next, EnsureOptions.defaults().note("Add coupons")));
      ResultChecks.equal(
          (long) tenants.size(),
          shop.varve().fleet().census("orders").get(0).tenants(),
          "tenants with the new schema");
      bench
          .report()
          .bytes(
              "A history entry, with its share of the snapshot",
              (stored(file, false) - before) / (double) tenants.size(),
              200);
      bench
          .report()
          .bytes(
              "The ledger entry beside it",
              (stored(file, true) - ledgerBefore) / (double) tenants.size(),
              Double.NaN);
    }
  }

  /**
   * The bytes of the ledger (families u, l and m), or of all else. A key's family follows its first
   * zero byte.
   */
  private static long stored(Connection file, boolean ledger) throws SQLException {
    try (Statement sql = file.createStatement();
        ResultSet sum =
            sql.executeQuery(
                "SELECT sum(length(k) + length(v)) FROM (SELECT * FROM varve_state UNION ALL SELECT * FROM varve_log)"
                    + " WHERE (substr(k, instr(k, x'00') + 1, 1) IN (x'75', x'6c', x'6d')) = "
                    + ledger)) {
      sum.next();
      return sum.getLong(1);
    }
  }
}
