package dev.varve.benchmarks.suite;

import dev.varve.benchmarks.lab.BenchmarkBackend;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.lab.VarveServiceProcess;
import dev.varve.benchmarks.measure.InterleavedRunner;
import dev.varve.benchmarks.measure.LatencySample;
import dev.varve.benchmarks.measure.PerformanceTarget;
import dev.varve.benchmarks.shop.HttpShop;
import dev.varve.benchmarks.shop.ShopOrder;
import dev.varve.benchmarks.shop.VarveShop;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Compares reads and writes over gRPC and HTTP with the embedded API. The client and the service
 * share the machine.
 */
public record ServiceOverheadBenchmark(BenchmarkContext bench) implements RunnableBenchmark {
  private static final String TENANT = "tenant-0";

  @Override
  public void run() throws Exception {
    String served = bench.environment().freshStore(BenchmarkBackend.SQLITE);
    try (VarveShop embedded =
            VarveShop.create(
                bench.environment().freshStore(BenchmarkBackend.SQLITE), List.of(TENANT));
        VarveShop behind = VarveShop.create(served, List.of(TENANT));
        VarveServiceProcess service = new VarveServiceProcess(bench.launcher(served, "512m"));
        VarveShop grpc = new VarveShop(service.client(service.token(TENANT)))) {
      HttpShop http = new HttpShop(service, service.token(TENANT));
      AtomicLong here = new AtomicLong();
      AtomicLong there = new AtomicLong();
      compare(
          "64 writers",
          64,
          () -> embedded.put(TENANT, ShopOrder.numbered(here.getAndIncrement())),
          () -> grpc.put(TENANT, ShopOrder.numbered(there.getAndIncrement())),
          () ->
              ResultChecks.equal(
                  200,
                  http.put(ShopOrder.numbered(there.getAndIncrement())).status(),
                  "a write's status"));
      ResultChecks.equal(here.get(), embedded.checkedOrders(TENANT), "orders written in process");
      ResultChecks.equal(
          there.get(), behind.checkedOrders(TENANT), "orders written through the service");
      compare(
          "Point reads",
          1,
          () -> embedded.get(TENANT, BenchmarkContext.random(here.intValue())),
          () -> grpc.get(TENANT, BenchmarkContext.random(there.intValue())),
          () ->
              ResultChecks.equal(
                  200,
                  http.get(BenchmarkContext.random(there.intValue())).status(),
                  "a read's status"));
    }
  }

  private void compare(
      String work,
      int threads,
      LatencySample.TimedOperation embedded,
      LatencySample.TimedOperation grpc,
      LatencySample.TimedOperation http)
      throws Exception {
    InterleavedRunner runner = bench.runner();
    List<List<LatencySample>> samples =
        runner.measureThroughService(
            runner.load(threads, embedded), runner.load(threads, grpc), runner.load(threads, http));
    bench
        .report()
        .compare(
            work + " over gRPC",
            "embedded, on SQLite",
            PerformanceTarget.NONE,
            samples.get(1),
            samples.get(0));
    bench
        .report()
        .compare(
            work + " over HTTP",
            "embedded, on SQLite",
            PerformanceTarget.NONE,
            samples.get(2),
            samples.get(0));
  }
}
