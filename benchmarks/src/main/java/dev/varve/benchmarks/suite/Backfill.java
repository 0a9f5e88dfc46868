package dev.varve.benchmarks.suite;

import dev.varve.Tenant;
import dev.varve.benchmarks.lab.Backend;
import dev.varve.benchmarks.lab.Checks;
import dev.varve.benchmarks.measure.Sample;
import dev.varve.benchmarks.measure.Target;
import dev.varve.benchmarks.shop.Order;
import dev.varve.benchmarks.shop.VarveShop;
import dev.varve.records.Explanation;
import dev.varve.records.Query;
import dev.varve.schema.Index;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;

/** Point reads of a table of 100,000 rows, from the start of an index's backfill to its end. */
public record Backfill(Bench bench) implements Benchmark {
  private static final String TENANT = "tenant-0";

  @Override
  public void run() throws Exception {
    int batch = bench.sized(5_000);
    int rows = 20 * batch;
    for (Backend backend : bench.lab().among(Backend.SQLITE, Backend.POSTGRES)) {
      try (VarveShop shop = VarveShop.create(bench.lab().freshStore(backend), List.of(TENANT))) {
        for (int from = 0; from < rows; from += batch) {
          shop.fill(
              TENANT, LongStream.range(from, from + batch).mapToObj(Order::numbered).toList());
        }
        Sample.Operation read =
            () -> {
              long id = Bench.random(rows);
              Checks.equal(id, shop.get(TENANT, id).id(), "an order's id");
            };
        List<List<Sample>> samples =
            bench
                .contest()
                .run(
                    1,
                    bench.contest().rounds(),
                    () -> during(shop, read, rows),
                    bench.contest().load(1, read));
        bench
            .report()
            .compare(
                "Read p99 during an index backfill",
                "without, on " + backend.title(),
                Target.p99AtMost(1.05),
                samples.get(0),
                samples.get(1));
      }
    }
  }

  private static Sample during(VarveShop shop, Sample.Operation read, long rows) throws Exception {
    Tenant tenant = shop.varve().tenant(TENANT);
    CompletableFuture<?> change =
        CompletableFuture.runAsync(
            () ->
                tenant
                    .catalog()
                    .ensure(
                        Order.SCHEMA.toBuilder().index(Index.of("by_amount", "amount")).build()));
    Sample sample = Sample.of(1, () -> !change.isDone(), read);
    change.join();
    Explanation indexed = tenant.table("orders").explain(Query.all().orderBy("amount"));
    Checks.equal(
        List.of("scan of index by_amount", rows),
        List.of(indexed.plan(), indexed.rowsReturned()),
        "the new index");
    tenant.catalog().ensure(Order.SCHEMA);
    return sample;
  }
}
