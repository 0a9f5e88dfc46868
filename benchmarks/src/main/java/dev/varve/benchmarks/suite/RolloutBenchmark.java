package dev.varve.benchmarks.suite;

import dev.varve.Varve;
import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.ParallelSetup;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.measure.InterleavedRunner;
import dev.varve.benchmarks.measure.LatencySample;
import dev.varve.benchmarks.measure.PerformanceTarget;
import dev.varve.benchmarks.shop.ShopOrder;
import dev.varve.benchmarks.shop.VarveShop;
import dev.varve.catalog.RolloutOptions;
import dev.varve.ports.Observer;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;

/**
 * Compares a rollout that adds a column to 10,000 tenants with row writes to as many, and counts
 * the conflicts of two servers that work on different tenants.
 */
public record RolloutBenchmark(BenchmarkContext bench) implements RunnableBenchmark {
  private static final int WRITERS = 64;

  @Override
  public void run() throws Exception {
    List<String> tenants = BenchmarkContext.tenants(bench.sized(10_000));
    for (BenchmarkBackend backend : bench.environment().available(BenchmarkBackend.values())) {
      againstRowWrites(backend, tenants);
      conflicts(backend, tenants);
    }
  }

  private void againstRowWrites(BenchmarkBackend backend, List<String> tenants) throws Exception {
    try (VarveShop changed = VarveShop.create(bench.environment().freshStore(backend), tenants);
        VarveShop written = VarveShop.create(bench.environment().freshStore(backend), tenants)) {
      changed.varve().tenants().delete("default");
      ParallelSetup.each(tenants.size(), i -> changed.put(tenants.get(i), ShopOrder.numbered(i)));
      AtomicInteger version = new AtomicInteger();
      InterleavedRunner runner = bench.runner();
      List<List<LatencySample>> samples =
          runner.run(
              runner.rounds() > 1 ? 4 : 0,
              runner.rounds(),
              () ->
                  rollOut(changed.varve(), withColumns(version.incrementAndGet()), tenants.size()),
              runner.load(WRITERS, new OrderWriter(written, tenants)));
      bench
          .report()
          .compare(
              "A rollout to 10,000 tenants",
              "64 writers on " + backend.title(),
              PerformanceTarget.rateAtLeast(backend == BenchmarkBackend.FDB ? 0.5 : 0.7),
              samples.get(0),
              samples.get(1));
    }
  }

  private static LatencySample rollOut(Varve varve, TableSchema schema, int tenants)
      throws Exception {
    LatencySample whole = LatencySample.once(() -> varve.fleet().rollOut(schema));
    requireAllAt(varve, schema, tenants);
    return whole.dividedInto(tenants);
  }

  /** The orders table with this many more columns. */
  private static TableSchema withColumns(int count) {
    TableSchema.Builder schema = ShopOrder.SCHEMA.toBuilder().version(count);
    IntStream.range(0, count).forEach(i -> schema.column("extra_" + i, ColumnType.TEXT));
    return schema.build();
  }

  private static void requireAllAt(Varve varve, TableSchema schema, long tenants) {
    ResultChecks.equal(
        List.of(Optional.of(schema.fingerprint()) + " " + tenants),
        varve.fleet().census(schema.name()).stream()
            .map(cohort -> cohort.fingerprint() + " " + cohort.tenants())
            .toList(),
        "the tenants by fingerprint");
  }

  /** The servers create alternate tenants, declare a table in each, and then share a rollout. */
  private void conflicts(BenchmarkBackend backend, List<String> tenants) throws Exception {
    LongAdder conflicts = new LongAdder();
    Observer counter =
        new Observer() {
          @Override
          public void count(Activity activity, String kind, long times) {
            conflicts.add(activity == Activity.CONFLICT ? times : 0);
          }
        };
    String store = bench.environment().freshStore(backend);
    try (Varve first = Varve.builder().observer(counter).open(store);
        Varve second = Varve.builder().observer(counter).open(store)) {
      List<Varve> servers = List.of(first, second);
      ParallelSetup.each(
          tenants.size(),
          i -> {
            servers.get(i % 2).tenants().create(tenants.get(i));
            servers.get(i % 2).tenant(tenants.get(i)).catalog().ensure(ShopOrder.SCHEMA);
          });
      first.fleet().startRollout(withColumns(1), RolloutOptions.defaults());
      ParallelSetup.each(2, i -> servers.get(i).fleet().awaitRollout("orders"));
      requireAllAt(first, withColumns(1), tenants.size() + 1L);
      bench
          .report()
          .count(
              "Conflicts of two servers that create and change 10,000 tenants, on "
                  + backend.title(),
              conflicts.sum(),
              0);
    }
  }
}
