package dev.varve.benchmarks.faults;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.benchmarks.faults.load.BoundedWaits;
import dev.varve.benchmarks.faults.load.LoopbackHttpApi;
import dev.varve.benchmarks.lab.ParallelSetup;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.lab.VarveLauncher;
import dev.varve.benchmarks.lab.VarveServiceProcess;
import dev.varve.benchmarks.measure.LatencySample;
import dev.varve.encoding.Json;
import dev.varve.records.Row;
import dev.varve.schema.TableSchema;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/**
 * A soak test: steady traffic over many tenants. Requests are sent on a fixed schedule, and each is
 * timed from when it was due, so a stall counts against every request that it delays. The run is
 * divided into intervals, between which the service is idle while its heap is collected and
 * measured.
 */
final class SoakScenario {
  private static final int ROWS = 10;
  private static final int CLIENTS = 64;
  private static final String TABLE =
      """
      {"name": "orders", "primary_key": ["id"], "indexes": [{"name": "by_customer", "columns": ["customer"]}],
       "columns": [{"name": "id", "type": "int32"}, {"name": "customer", "type": "text"}, {"name": "note", "type": "text"}]}
      """;

  private final ScenarioContext scenarioContext;
  private final int tenants;
  private final int rate;
  private final List<String> tokens = new ArrayList<>();
  private final AtomicLong writes = new AtomicLong();
  private final SoakStatistics figures;

  private SoakScenario(ScenarioContext scenarioContext) {
    this.scenarioContext = scenarioContext;
    tenants = scenarioContext.settings().quick() ? 100 : 10_000;
    rate = scenarioContext.settings().soakRate();
    figures = new SoakStatistics(tenants);
  }

  static String run(ScenarioContext scenarioContext) throws Exception {
    ProcessResourceUsage.requireReadable();
    return new SoakScenario(scenarioContext).run();
  }

  private String run() throws Exception {
    String store = scenarioContext.freshStore();
    long entries = populate(store);
    Duration length = scenarioContext.settings().soak();
    int intervals = (int) Math.max(1, Math.min(20, length.toSeconds() / 4));
    try (VarveServiceProcess service =
        new VarveServiceProcess(new VarveLauncher(scenarioContext.home(), store, "512m"))) {
      LoopbackHttpApi api = new LoopbackHttpApi(service.httpPort());
      runInterval(api, Duration.ofMillis(Math.min(60_000, length.toMillis())), false);
      for (int i = 0; i < intervals; i++) {
        LatencySample sample = runInterval(api, length.dividedBy(intervals), true);
        System.err.println(
            figures.endInterval(sample.nanos(), ProcessResourceUsage.of(service.process())));
      }
    }
    String report = "%s tenants of %s rows; ".formatted(tenants, ROWS) + figures.report(rate);
    ResultChecks.require(figures.hasNoError(), "no request fails: " + report);
    ResultChecks.equal(
        entries + writes.get(), ledgerEntries(store), "ledger entries, one for each write");
    // Pools and caches take minutes to fill, so a short run shows the figures and is not held to
    // them.
    ResultChecks.require(
        length.toMinutes() < 5 || figures.isSteady(rate), "the service is steady: " + report);
    return report;
  }

  private long populate(String store) throws Exception {
    TableSchema schema = TableSchema.parse(TABLE);
    try (Varve varve = Varve.open(store)) {
      ParallelSetup.each(
          tenants,
          number -> {
            Tenant tenant = varve.tenant(varve.tenants().create(name(number)).name());
            tenant.catalog().ensure(schema);
            tenant
                .table("orders")
                .putAll(IntStream.range(0, ROWS).mapToObj(id -> order(number, id, 0)).toList());
          });
    }
    IntStream.range(0, tenants)
        .forEach(number -> tokens.add(scenarioContext.tokens().of(name(number))));
    return ledgerEntries(store);
  }

  private long ledgerEntries(String store) throws Exception {
    AtomicLong entries = new AtomicLong();
    try (Varve varve = Varve.open(store)) {
      ParallelSetup.each(
          tenants, number -> entries.addAndGet(varve.tenant(name(number)).ledger().size()));
    }
    return entries.get();
  }

  private static String name(int tenant) {
    return "tenant-" + tenant;
  }

  private static Row order(int tenant, int id, long revision) {
    return Row.of("id", id)
        .with("customer", "customer-" + id % 2)
        .with("note", "For " + name(tenant) + ", revision " + revision);
  }

  private LatencySample runInterval(LoopbackHttpApi api, Duration length, boolean timed)
      throws Exception {
    long requests = length.toMillis() * rate / 1_000;
    long seed = scenarioContext.random().nextLong();
    AtomicLong next = new AtomicLong();
    long start = System.nanoTime();
    // A service that cannot keep up gets as long again, and no longer.
    long end = start + 2 * length.toNanos();
    return LatencySample.of(
        CLIENTS,
        () -> next.get() < requests && System.nanoTime() < end,
        () -> {
          long number = next.getAndIncrement();
          if (number < requests) {
            long due = start + number * 1_000_000_000 / rate;
            BoundedWaits.pause(Duration.ofNanos(due - System.nanoTime()));
            SplittableRandom random = new SplittableRandom(seed + number);
            int tenant = random.nextInt(tenants);
            request(api, tenant, random);
            if (timed) {
              figures.record(tenant, System.nanoTime() - due);
            }
          }
        });
  }

  /** Of ten requests, two are writes, one is an index query and seven are point reads. */
  private void request(LoopbackHttpApi api, int tenant, SplittableRandom random) {
    int id = random.nextInt(ROWS);
    int kind = random.nextInt(10);
    String token = tokens.get(tenant);
    try {
      LoopbackHttpApi.Reply reply;
      if (kind < 2) {
        reply =
            api.send(
                token,
                "POST /v1/tables/orders/records",
                Json.of(order(tenant, id, writes.incrementAndGet()).toMap()).toString(),
                null);
      } else if (kind < 3) {
        reply =
            api.send(
                token,
                "POST /v1/tables/orders/query",
                "{\"where\": {\"eq\": [\"customer\", \"customer-" + id % 2 + "\"]}}",
                null);
      } else {
        reply = api.send(token, "GET /v1/tables/orders/records/" + id, null, null);
      }
      if (!reply.isOk()) {
        figures.error(reply.member("detail"));
      } else if (kind >= 2 && !reply.body().contains(name(tenant) + ",")) {
        figures.error("an answer without the tenant's own row");
      }
    } catch (IOException e) {
      figures.error(e.toString());
    }
  }
}
