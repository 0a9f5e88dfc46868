package dev.varve.benchmarks.suite;

import dev.varve.benchmarks.lab.Backend;
import dev.varve.benchmarks.measure.Contest;
import dev.varve.benchmarks.measure.Sample;
import dev.varve.benchmarks.measure.Target;
import dev.varve.benchmarks.shop.JdbcShop;
import dev.varve.benchmarks.shop.RecordLayerShop;
import dev.varve.benchmarks.shop.Shop;
import dev.varve.benchmarks.shop.VarveShop;
import java.util.List;
import java.util.stream.Stream;

/** Durable single-row writes, each with its index entry and its link in the tenant's chain. */
public record Writes(Bench bench) implements Benchmark {
  private record Crowd(String name, int writers, int tenants, double onSqlite, double onPostgres) {}

  @Override
  public void run() throws Exception {
    List<Crowd> crowds =
        List.of(
            new Crowd("64 writers, 1,000 tenants", 64, bench.sized(1_000), 2, 4),
            new Crowd("64 writers, one tenant", 64, 1, 4, 15),
            new Crowd("One writer", 1, 1, 0.9, 0.9));
    for (Backend backend : bench.lab().among(Backend.SQLITE, Backend.POSTGRES)) {
      for (Crowd crowd : crowds) {
        againstJdbc(backend, crowd);
      }
    }
    if (!bench.lab().among(Backend.FDB).isEmpty()) {
      againstRecordLayer(crowds.subList(0, 2));
    }
  }

  private void againstJdbc(Backend backend, Crowd crowd) throws Exception {
    List<String> tenants = Bench.tenants(crowd.tenants);
    try (Shop varve = VarveShop.create(bench.lab().freshStore(backend), tenants);
        Shop jdbc = new JdbcShop(backend, bench.lab().freshDatabase(backend), tenants, true);
        Shop unaudited =
            new JdbcShop(backend, bench.lab().freshDatabase(backend), tenants, false)) {
      List<List<Sample>> samples = race(crowd, tenants, varve, jdbc, unaudited);
      Target target =
          Target.rateAtLeast(backend == Backend.SQLITE ? crowd.onSqlite : crowd.onPostgres);
      bench
          .report()
          .peer(crowd.name, "JDBC on " + backend.title(), target, samples.get(0), samples.get(1));
      bench
          .report()
          .compare(
              crowd.name,
              "the same with no audit row",
              Target.NONE,
              samples.get(0),
              samples.get(2));
    }
  }

  private void againstRecordLayer(List<Crowd> crowds) throws Exception {
    if (getClass().getResource("/com/apple/foundationdb/async/MoreAsyncUtil.class") == null) {
      bench.report().skipped("64 writers against Record Layer", "VARVE_RECORD_LAYER is not set");
      return;
    }
    String clusterFile = bench.lab().fdb().url().substring("fdb:".length());
    RecordLayerShop.startClient(clusterFile);
    for (Crowd crowd : crowds) {
      againstRecordLayer(crowd, clusterFile);
    }
  }

  private void againstRecordLayer(Crowd crowd, String clusterFile) throws Exception {
    List<String> tenants = Bench.tenants(crowd.tenants);
    try (Shop varve = VarveShop.create(bench.lab().freshStore(Backend.FDB), tenants);
        Shop peer = new RecordLayerShop(clusterFile, bench.lab().freshName(), tenants)) {
      List<List<Sample>> samples = race(crowd, tenants, varve, peer);
      bench
          .report()
          .peer(
              crowd.name,
              "Record Layer on FoundationDB",
              Target.rateAtLeast(2),
              samples.get(0),
              samples.get(1));
    }
  }

  private List<List<Sample>> race(Crowd crowd, List<String> tenants, Shop... shops)
      throws Exception {
    List<Writer> writers = Stream.of(shops).map(shop -> new Writer(shop, tenants)).toList();
    List<List<Sample>> samples =
        bench
            .contest()
            .between(
                writers.stream()
                    .map(writer -> bench.contest().load(crowd.writers, writer))
                    .toArray(Contest.Side[]::new));
    for (Writer writer : writers) {
      writer.check();
    }
    return samples;
  }
}
