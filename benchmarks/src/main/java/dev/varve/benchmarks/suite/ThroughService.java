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
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** What it costs to go through gRPC or HTTP. The client and the service share the machine. */
public record ThroughService(Bench bench) implements Benchmark {
  private static final String TENANT = "tenant-0";

  @Override
  public void run() throws Exception {
    String served = bench.lab().freshStore(Backend.SQLITE);
    try (VarveShop embedded =
            VarveShop.create(bench.lab().freshStore(Backend.SQLITE), List.of(TENANT));
        VarveShop behind = VarveShop.create(served, List.of(TENANT));
        Service service = new Service(bench.launcher(served, "512m"));
        VarveShop grpc = new VarveShop(service.client(service.token(TENANT)))) {
      HttpShop http = new HttpShop(service, service.token(TENANT));
      AtomicLong here = new AtomicLong();
      AtomicLong there = new AtomicLong();
      race(
          "64 writers",
          64,
          () -> embedded.put(TENANT, Order.numbered(here.getAndIncrement())),
          () -> grpc.put(TENANT, Order.numbered(there.getAndIncrement())),
          () ->
              Checks.equal(
                  200,
                  http.put(Order.numbered(there.getAndIncrement())).status(),
                  "a write's status"));
      Checks.equal(here.get(), embedded.checkedOrders(TENANT), "orders written in process");
      Checks.equal(there.get(), behind.checkedOrders(TENANT), "orders written through the service");
      race(
          "Point reads",
          1,
          () -> embedded.get(TENANT, Bench.random(here.intValue())),
          () -> grpc.get(TENANT, Bench.random(there.intValue())),
          () ->
              Checks.equal(
                  200, http.get(Bench.random(there.intValue())).status(), "a read's status"));
    }
  }

  private void race(
      String work,
      int threads,
      Sample.Operation embedded,
      Sample.Operation grpc,
      Sample.Operation http)
      throws Exception {
    Contest contest = bench.contest();
    List<List<Sample>> samples =
        contest.throughService(
            contest.load(threads, embedded),
            contest.load(threads, grpc),
            contest.load(threads, http));
    bench
        .report()
        .compare(
            work + " over gRPC",
            "embedded, on SQLite",
            Target.NONE,
            samples.get(1),
            samples.get(0));
    bench
        .report()
        .compare(
            work + " over HTTP",
            "embedded, on SQLite",
            Target.NONE,
            samples.get(2),
            samples.get(0));
  }
}
