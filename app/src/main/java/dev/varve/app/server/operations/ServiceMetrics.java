package dev.varve.app.server.operations;

import dev.varve.ports.Observer;
import dev.varve.tenancy.Usage;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/**
 * The service's Prometheus metrics, which {@code /metrics} shows. Each label takes its values from
 * a short, fixed list.
 */
public final class ServiceMetrics implements Observer {
  private static final Duration[] LATENCIES =
      LongStream.of(1, 2, 5, 10, 25, 50, 100, 250, 500, 1_000, 2_500, 10_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private record Outcome(String protocol, String route, String code) {}

  private record Kind(Activity activity, String word) {}

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Map<Outcome, Timer> requests = new ConcurrentHashMap<>();
  private final Map<Kind, Counter> counters = new ConcurrentHashMap<>();
  private final Timer commits =
      timer("varve.commit", "Store transactions of the write path").register(registry);
  private final DistributionSummary groups =
      DistributionSummary.builder("varve.commit.group.size")
          .description("Requests that shared one store transaction")
          .serviceLevelObjectives(1, 2, 4, 8, 16, 32, 64, 128, 256, 512)
          .register(registry);
  private volatile boolean storeUp;

  public ServiceMetrics() {
    // A counter that appears only with its first event shows no increase for it.
    count(Activity.BACKFILLED_ROW, "", 0);
    List.of("store", "request").forEach(kind -> count(Activity.CONFLICT, kind, 0));
    List.of("clear", "flag").forEach(kind -> count(Activity.VERDICT, kind, 0));
    List.of("applied", "parked").forEach(kind -> count(Activity.EVENT, kind, 0));
  }

  void watch(ServiceHealth health, RequestWorkerPool workers) {
    gauge("varve.store.up", "1 if the store answers", () -> storeUp ? 1 : 0);
    gauge("varve.requests.running", "Requests that have a thread", workers::getActiveCount);
    gauge("varve.requests.waiting", "Requests that wait for one", () -> workers.getQueue().size());
    gauge("varve.tenants", "Tenants in the store", () -> health.latestTotals().tenants());
    Supplier<Usage> all = () -> health.latestTotals().usage();
    gauge("varve.tables", "Tables of all tenants", () -> all.get().tables());
    gauge("varve.stored.bytes", "Rows, readings and parked events", () -> all.get().storedBytes());
    gauge("varve.pending.events", "Events that wait for a schema", () -> all.get().pendingEvents());
    gauge(
        "varve.pending.long.queues",
        "Tables past their threshold of pending events",
        () -> health.latestTotals().longQueues());
    gauge("varve.backfills", "Backfills in progress", () -> health.latestTotals().backfills());
    new JvmMemoryMetrics().bindTo(registry);
    new JvmThreadMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
  }

  /**
   * Counts a request that has been answered.
   *
   * @param route a route's template or a method's name, never what the caller sent
   * @param code an error's code, or {@code ok}
   */
  public void answered(String protocol, String route, String code, long nanos) {
    requests
        .computeIfAbsent(
            new Outcome(protocol, route, code),
            first ->
                timer("varve.requests", "Requests, from arrival to answer")
                    .tags("protocol", protocol, "route", route, "code", code)
                    .register(registry))
        .record(nanos, TimeUnit.NANOSECONDS);
  }

  @Override
  public void committed(int size, Duration took) {
    commits.record(took);
    groups.record(size);
  }

  @Override
  public void count(Activity activity, String kind, long times) {
    counters.computeIfAbsent(new Kind(activity, kind), this::counter).increment((double) times);
  }

  private Counter counter(Kind kind) {
    String word = kind.word().toLowerCase(Locale.ROOT);
    Counter.Builder counter =
        switch (kind.activity()) {
          case LEDGER_ENTRY ->
              Counter.builder("varve.ledger.entries")
                  .description("Entries appended")
                  .tag("type", word);
          case CONFLICT ->
              Counter.builder("varve.conflicts")
                  .description("Writes that met another")
                  .tag("of", word);
          case BACKFILLED_ROW ->
              Counter.builder("varve.backfilled.rows").description("Old rows checked and indexed");
          case VERDICT ->
              Counter.builder("varve.verdicts").description("Readings judged").tag("verdict", word);
          case EVENT ->
              Counter.builder("varve.events").description("Events taken in").tag("outcome", word);
        };
    return counter.register(registry);
  }

  /** Prometheus's text format. */
  CompletableFuture<String> scrape(ServiceHealth health) {
    return health
        .status()
        .thenApply(
            status -> {
              storeUp = status != ServiceHealth.Status.DOWN;
              return registry.scrape();
            });
  }

  private static Timer.Builder timer(String name, String description) {
    return Timer.builder(name).description(description).serviceLevelObjectives(LATENCIES);
  }

  private void gauge(String name, String description, Supplier<Number> value) {
    Gauge.builder(name, value).description(description).register(registry);
  }

  void close() {
    registry.close();
  }
}
