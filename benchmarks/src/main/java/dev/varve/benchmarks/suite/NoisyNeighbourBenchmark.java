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
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Measures one tenant's write latency over HTTP, while another tenant sends twenty times its quota
 * of 100 requests a second.
 */
public record NoisyNeighbourBenchmark(BenchmarkContext bench) implements RunnableBenchmark {
  private static final int FLOODERS = 16;
  private static final long FLOOD_PER_SECOND = 2_000;

  @Override
  public void run() throws Exception {
    String store = bench.environment().freshStore(BenchmarkBackend.SQLITE);
    try (VarveShop direct = VarveShop.create(store, List.of("quiet", "loud"));
        VarveServiceProcess service = new VarveServiceProcess(bench.launcher(store, "512m"))) {
      direct.varve().tenants().set("loud", Map.of("max_requests_per_second", "100"));
      Caller quiet = new Caller(new HttpShop(service, service.token("quiet")));
      Caller loud = new Caller(new HttpShop(service, service.token("loud")));
      InterleavedRunner.Side alone = bench.runner().load(1, quiet);
      List<LatencySample> floods = new ArrayList<>();
      List<List<LatencySample>> samples =
          bench
              .runner()
              .measureThroughService(() -> measureDuringFlood(loud, alone, floods), alone);
      double offered =
          floods.subList(floods.size() - samples.get(0).size(), floods.size()).stream()
              .mapToDouble(LatencySample::perSecond)
              .min()
              .orElseThrow();
      ResultChecks.equal(0L, quiet.refused.get(), "refusals of the quiet tenant");
      ResultChecks.require(
          bench.divisor() > 1 || (offered > 0.9 * FLOOD_PER_SECOND && loud.refused.get() > 0),
          "the flood kept its rate and was refused, at " + Math.round(offered) + " a second");
      ResultChecks.equal(
          quiet.accepted(), direct.checkedOrders("quiet"), "the quiet tenant's orders");
      ResultChecks.equal(loud.accepted(), direct.checkedOrders("loud"), "the loud tenant's orders");
      bench
          .report()
          .compare(
              "A quiet tenant's write p99 in a flood",
              "without, on SQLite",
              PerformanceTarget.p99AtMost(2),
              samples.get(0),
              samples.get(1));
    }
  }

  private static LatencySample measureDuringFlood(
      Caller loud, InterleavedRunner.Side quiet, List<LatencySample> floods) throws Exception {
    AtomicBoolean flooding = new AtomicBoolean(true);
    AtomicLong due = new AtomicLong(System.nanoTime());
    FutureTask<LatencySample> flood =
        new FutureTask<>(
            () ->
                LatencySample.of(
                    FLOODERS,
                    flooding::get,
                    () -> {
                      LockSupport.parkNanos(
                          due.addAndGet(1_000_000_000 / FLOOD_PER_SECOND) - System.nanoTime());
                      loud.run();
                    }));
    new Thread(flood).start();
    try {
      return quiet.takeTurn();
    } finally {
      flooding.set(false);
      floods.add(flood.get());
    }
  }

  private static final class Caller implements LatencySample.TimedOperation {
    final AtomicLong refused = new AtomicLong();
    private final AtomicLong sent = new AtomicLong();
    private final HttpShop shop;

    Caller(HttpShop shop) {
      this.shop = shop;
    }

    @Override
    public void run() throws IOException {
      int status = shop.put(ShopOrder.numbered(sent.getAndIncrement())).status();
      ResultChecks.require(
          status == 200 || status == 429, "a write is taken or refused for its quota");
      refused.addAndGet(status == 429 ? 1 : 0);
    }

    long accepted() {
      return sent.get() - refused.get();
    }
  }
}
