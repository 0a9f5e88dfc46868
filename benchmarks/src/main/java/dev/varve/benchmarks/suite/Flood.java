package dev.varve.benchmarks.suite;

import dev.varve.benchmarks.lab.Backend;
import dev.varve.benchmarks.lab.Checks;
import dev.varve.benchmarks.lab.Service;
import dev.varve.benchmarks.measure.Contest;
import dev.varve.benchmarks.measure.Sample;
import dev.varve.benchmarks.measure.Target;
import dev.varve.benchmarks.shop.HttpShop;
import dev.varve.benchmarks.shop.Order;
import dev.varve.benchmarks.shop.VarveShop;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** One tenant's writes over HTTP, while another offers twenty times its quota of 100 a second. */
public record Flood(Bench bench) implements Benchmark {
  private static final int FLOODERS = 16;
  private static final long FLOOD_PER_SECOND = 2_000;

  @Override
  public void run() throws Exception {
    String store = bench.lab().freshStore(Backend.SQLITE);
    try (VarveShop direct = VarveShop.create(store, List.of("quiet", "loud"));
        Service service = new Service(bench.launcher(store, "512m"))) {
      direct.varve().tenants().set("loud", Map.of("max_requests_per_second", "100"));
      Caller quiet = new Caller(new HttpShop(service, service.token("quiet")));
      Caller loud = new Caller(new HttpShop(service, service.token("loud")));
      Contest.Side alone = bench.contest().load(1, quiet);
      List<Sample> floods = new ArrayList<>();
      List<List<Sample>> samples =
          bench.contest().throughService(() -> amid(loud, alone, floods), alone);
      double offered =
          floods.subList(floods.size() - samples.get(0).size(), floods.size()).stream()
              .mapToDouble(Sample::perSecond)
              .min()
              .orElseThrow();
      Checks.equal(0L, quiet.refused.get(), "refusals of the quiet tenant");
      Checks.require(
          bench.divisor() > 1 || (offered > 0.9 * FLOOD_PER_SECOND && loud.refused.get() > 0),
          "the flood kept its rate and was refused, at " + Math.round(offered) + " a second");
      Checks.equal(quiet.accepted(), direct.checkedOrders("quiet"), "the quiet tenant's orders");
      Checks.equal(loud.accepted(), direct.checkedOrders("loud"), "the loud tenant's orders");
      bench
          .report()
          .compare(
              "A quiet tenant's write p99 in a flood",
              "without, on SQLite",
              Target.p99AtMost(2),
              samples.get(0),
              samples.get(1));
    }
  }

  private static Sample amid(Caller loud, Contest.Side quiet, List<Sample> floods)
      throws Exception {
    AtomicBoolean flooding = new AtomicBoolean(true);
    AtomicLong due = new AtomicLong(System.nanoTime());
    FutureTask<Sample> flood =
        new FutureTask<>(
            () ->
                Sample.of(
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

  private static final class Caller implements Sample.Operation {
    final AtomicLong refused = new AtomicLong();
    private final AtomicLong sent = new AtomicLong();
    private final HttpShop shop;

    Caller(HttpShop shop) {
      this.shop = shop;
    }

    @Override
    public void run() throws IOException {
      int status = shop.put(Order.numbered(sent.getAndIncrement())).status();
      Checks.require(status == 200 || status == 429, "a write is taken or refused for its quota");
      refused.addAndGet(status == 429 ? 1 : 0);
    }

    long accepted() {
      return sent.get() - refused.get();
    }
  }
}
