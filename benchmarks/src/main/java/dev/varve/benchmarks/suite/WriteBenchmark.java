package dev.varve.benchmarks.suite;

import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.measure.LatencySample;
import dev.varve.benchmarks.measure.PerformanceTarget;
import dev.varve.benchmarks.shop.JdbcShop;
import dev.varve.benchmarks.shop.RecordLayerShop;
import dev.varve.benchmarks.shop.ShopStorage;
import dev.varve.benchmarks.shop.VarveShop;
import java.util.List;

/**
 * Compares durable single-row writes with JDBC and Record Layer. Each write includes its index
 * entry and its entry in the tenant's hash chain.
 */
public record WriteBenchmark(BenchmarkContext bench) implements RunnableBenchmark {
  private record WriteLoad(
      String name, int writers, int tenants, double onSqlite, double onPostgres) {}

  @Override
  public void run() throws Exception {
    List<WriteLoad> crowds =
        List.of(
            new WriteLoad("64 writers, 1,000 tenants", 64, bench.sized(1_000), 2, 4),
            new WriteLoad("64 writers, one tenant", 64, 1, 4, 15),
            new WriteLoad("One writer", 1, 1, 0.9, 0.9));
    for (BenchmarkBackend backend :
        bench.environment().available(BenchmarkBackend.SQLITE, BenchmarkBackend.POSTGRES)) {
      for (WriteLoad load : crowds) {
        againstJdbc(backend, load);
      }
    }
    if (!bench.environment().available(BenchmarkBackend.FDB).isEmpty()) {
      againstRecordLayer(crowds.subList(0, 2));
    }
  }

  private void againstJdbc(BenchmarkBackend backend, WriteLoad load) throws Exception {
    List<String> tenants = BenchmarkContext.tenants(load.tenants);
    try (ShopStorage varve = VarveShop.create(bench.environment().freshStore(backend), tenants);
        ShopStorage jdbc =
            new JdbcShop(backend, bench.environment().freshDatabase(backend), tenants, true);
        ShopStorage unaudited =
            new JdbcShop(backend, bench.environment().freshDatabase(backend), tenants, false)) {
      List<List<LatencySample>> samples = measure(load, tenants, varve, jdbc, unaudited);
      PerformanceTarget target =
          PerformanceTarget.rateAtLeast(
              backend == BenchmarkBackend.SQLITE ? load.onSqlite : load.onPostgres);
      bench
          .report()
          .peer(load.name, "JDBC on " + backend.title(), target, samples.get(0), samples.get(1));
      bench
          .report()
          .compare(
              load.name,
              "the same with no audit row",
              PerformanceTarget.NONE,
              samples.get(0),
              samples.get(2));
    }
  }

  private void againstRecordLayer(List<WriteLoad> crowds) throws Exception {
    if (getClass().getResource("/com/apple/foundationdb/async/MoreAsyncUtil.class") == null) {
      bench.report().skipped("64 writers against Record Layer", "VARVE_RECORD_LAYER is not set");
      return;
    }
    String clusterFile = bench.environment().fdb().url().substring("fdb:".length());
    RecordLayerShop.startClient(clusterFile);
    for (WriteLoad load : crowds) {
      againstRecordLayer(load, clusterFile);
    }
  }

  private void againstRecordLayer(WriteLoad load, String clusterFile) throws Exception {
    List<String> tenants = BenchmarkContext.tenants(load.tenants);
    try (ShopStorage varve =
            VarveShop.create(bench.environment().freshStore(BenchmarkBackend.FDB), tenants);
        ShopStorage peer =
            new RecordLayerShop(clusterFile, bench.environment().freshName(), tenants)) {
      List<List<LatencySample>> samples = measure(load, tenants, varve, peer);
      bench
          .report()
          .peer(
              load.name,
              "Record Layer on FoundationDB",
              PerformanceTarget.rateAtLeast(2),
              samples.get(0),
              samples.get(1));
    }
  }

  private List<List<LatencySample>> measure(
      WriteLoad load, List<String> tenants, ShopStorage... shops) throws Exception {
    return OrderWriter.measure(bench.runner(), load.writers, tenants, List.of(shops));
  }
}
