package dev.varve.benchmarks.suite;

import dev.varve.Tenant;
import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.measure.LatencySample;
import dev.varve.benchmarks.measure.PerformanceTarget;
import dev.varve.benchmarks.shop.ShopOrder;
import dev.varve.benchmarks.shop.VarveShop;
import dev.varve.records.Explanation;
import dev.varve.records.Query;
import dev.varve.schema.Index;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;

/** Measures how an index backfill affects the p99 of point reads, on a table of 100,000 rows. */
public record BackfillBenchmark(BenchmarkContext bench) implements RunnableBenchmark {
  private static final String TENANT = "tenant-0";

  @Override
  public void run() throws Exception {
    int batch = bench.sized(5_000);
    int rows = 20 * batch;
    for (BenchmarkBackend backend :
        bench.environment().available(BenchmarkBackend.SQLITE, BenchmarkBackend.POSTGRES)) {
      try (VarveShop shop =
          VarveShop.create(bench.environment().freshStore(backend), List.of(TENANT))) {
        for (int from = 0; from < rows; from += batch) {
          shop.fill(
              TENANT, LongStream.range(from, from + batch).mapToObj(ShopOrder::numbered).toList());
        }
        LatencySample.TimedOperation read =
            () -> {
              long id = BenchmarkContext.random(rows);
              ResultChecks.equal(id, shop.get(TENANT, id).id(), "an order's id");
            };
        List<List<LatencySample>> samples =
            bench
                .runner()
                .run(
                    1,
                    bench.runner().rounds(),
                    () -> during(shop, read, rows),
                    bench.runner().load(1, read));
        bench
            .report()
            .compare(
                "Read p99 during an index backfill",
                "without, on " + backend.title(),
                PerformanceTarget.p99AtMost(1.05),
                samples.get(0),
                samples.get(1));
      }
    }
  }

  private static LatencySample during(VarveShop shop, LatencySample.TimedOperation read, long rows)
      throws Exception {
    Tenant tenant = shop.varve().tenant(TENANT);
    CompletableFuture<?> change =
        CompletableFuture.runAsync(
            () ->
                tenant
                    .catalog()
                    .ensure(
                        ShopOrder.SCHEMA.toBuilder()
                            .index(Index.of("by_amount", "amount"))
                            .build()));
    LatencySample sample = LatencySample.of(1, () -> !change.isDone(), read);
    change.join();
    Explanation indexed = tenant.table("orders").explain(Query.all().orderBy("amount"));
    ResultChecks.equal(
        List.of("scan of index by_amount", rows),
        List.of(indexed.plan(), indexed.rowsReturned()),
        "the new index");
    tenant.catalog().ensure(ShopOrder.SCHEMA);
    return sample;
  }
}
