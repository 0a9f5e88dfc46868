package dev.varve.benchmarks.faults;

import dev.varve.StoreAdmin;
import dev.varve.Varve;
import dev.varve.benchmarks.faults.load.BoundedWaits;
import dev.varve.benchmarks.faults.load.LoopbackHttpApi;
import dev.varve.benchmarks.faults.load.RolloutClients;
import dev.varve.benchmarks.lab.ParallelSetup;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.benchmarks.lab.VarveLauncher;
import dev.varve.benchmarks.lab.VarveServiceProcess;
import dev.varve.catalog.Rollout;
import dev.varve.catalog.RolloutOptions;
import dev.varve.records.Row;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * A fault scenario that kills a service with a heap of 512 MB in the middle of a rollout, while old
 * and new clients write and new tenants sign up. The next service must finish it unasked.
 */
final class RolloutScenario {
  /** A smaller rollout could end before the kill. */
  static final int MIN_TENANTS = 3_000;

  private static final int TENANTS_CHECKED = 200;
  private static final Map<String, String> HEAP =
      Map.of("VARVE_JAVA_OPTS", "-Xmx512m -XX:+ExitOnOutOfMemoryError");

  private final ScenarioContext context;
  private final VarveLauncher launcher;
  private final Varve varve;
  private final int tenants;

  private RolloutScenario(ScenarioContext context, String store, Varve varve) {
    this.context = context;
    this.varve = varve;
    launcher = new VarveLauncher(context.home(), store, "512m");
    tenants = context.settings().tenants();
  }

  static String run(ScenarioContext context) throws Exception {
    String store = context.freshStore();
    try (Varve varve = Varve.open(store)) {
      varve.fleet().rollOut(RolloutClients.OLD, RolloutOptions.defaults().newTenants(true));
      ParallelSetup.each(
          context.settings().tenants(), i -> varve.tenants().create(RolloutClients.tenant(i)));
    }
    try (Varve varve = Varve.open(store)) {
      return new RolloutScenario(context, store, varve).run();
    }
  }

  private String run() throws IOException {
    RolloutClients clients = new RolloutClients(context.tokens(), tenants);
    long began;
    long killedAt;
    try (VarveServiceProcess first = new VarveServiceProcess(launcher, HEAP);
        clients) {
      clients.use(new LoopbackHttpApi(first.httpPort()));
      clients.startOldClients();
      BoundedWaits.until(() -> "a tenant signs up", () -> clients.signUps() > 0);
      began = System.nanoTime();
      start(first);
      clients.startNewClients();
      await(rollout -> rollout.visited() >= tenants / 4);
      clients.use(null);
      first.process().destroyForcibly();
      first.process().onExit().join();
      killedAt = rollout().visited();
      ResultChecks.require(killedAt < tenants, "the kill came before the rollout's end");
      finishOnAnotherService(clients);
    }
    long seconds = Duration.ofNanos(System.nanoTime() - began).toSeconds();
    ResultChecks.equal(
        List.of(), clients.failures().stream().limit(3).toList(), "calls that failed");
    checkRows(clients);
    return String.format(
        Locale.ROOT,
        "%,d tenants in %d s, killed at %,d; %,d writes and %,d sign-ups, and no call failed but %d that the kill cut off; catalog fleet took %.1f s",
        tenants,
        seconds,
        killedAt,
        clients.writes().size(),
        clients.signUps(),
        clients.cutOff(),
        checkFleet(clients));
  }

  private void start(VarveServiceProcess service) throws IOException {
    String route =
        "PUT /v1/admin/rollouts/%s?canary=%s&waves=1,10,100&max_failures=1&new_tenants=true"
            .formatted(RolloutClients.TABLE, RolloutClients.tenant(7));
    LoopbackHttpApi.Reply reply =
        new LoopbackHttpApi(service.httpPort())
            .send(context.tokens().ofAdmin(), route, RolloutClients.NEW.toJson(), null);
    ResultChecks.require(reply.isOk(), "the rollout starts: " + reply);
  }

  private void finishOnAnotherService(RolloutClients clients) throws IOException {
    try (VarveServiceProcess second = new VarveServiceProcess(launcher, HEAP);
        clients) {
      clients.use(new LoopbackHttpApi(second.httpPort()));
      await(rollout -> rollout.state() == Rollout.State.FINISHED);
    }
  }

  private Rollout rollout() {
    return varve.fleet().rollout(RolloutClients.TABLE).orElseThrow();
  }

  /**
   * Waits for as long as the rollout makes progress. It only reads, so the service does the work.
   */
  private void await(Predicate<Rollout> reached) {
    for (Rollout seen = rollout(); !reached.test(seen); seen = rollout()) {
      ResultChecks.equal(
          Rollout.State.RUNNING, seen.state(), "the state after failures " + seen.failures());
      Rollout before = seen;
      BoundedWaits.until(
          () -> "the rollout gets past " + before.visited() + " tenants",
          () -> {
            BoundedWaits.pause(Duration.ofMillis(Math.min(500, tenants / 1_000)));
            Rollout now = rollout();
            return now.visited() != before.visited() || now.state() != before.state();
          });
    }
  }

  private void checkRows(RolloutClients clients) {
    for (RolloutClients.Write write : clients.writes()) {
      Optional<Row> row = varve.tenant(write.tenant()).table(RolloutClients.TABLE).get(write.id());
      ResultChecks.require(
          row.isPresent()
              && Objects.equals(row.get().get("name"), "n" + write.id())
              && Objects.equals(row.get().get("tier"), write.tier()),
          write + " is stored: " + row);
    }
    try (StoreAdmin admin = StoreAdmin.open(launcher.store())) {
      clients.writes().stream()
          .map(RolloutClients.Write::tenant)
          .distinct()
          .limit(TENANTS_CHECKED)
          .forEach(
              tenant ->
                  admin
                      .only(tenant)
                      .check(
                          finding ->
                              ResultChecks.require(
                                  false, tenant + " is sound: " + finding.problem())));
    }
  }

  /** Returns how many seconds the command took to count the tenants. */
  private double checkFleet(RolloutClients clients) throws IOException {
    long began = System.nanoTime();
    String counted = launcher.output("catalog", "fleet", "--table", RolloutClients.TABLE);
    double seconds = (System.nanoTime() - began) / 1e9;
    ResultChecks.require(
        counted.contains("Every tenant is at " + RolloutClients.NEW.fingerprint()),
        "every tenant has the new schema: " + counted);
    long all = varve.fleet().census(RolloutClients.TABLE).get(0).tenants();
    ResultChecks.require(all > tenants + clients.signUps(), "every tenant that signed up is there");
    ResultChecks.require(varve.adminLedger().verify().intact(), "the admin ledger is intact");
    ResultChecks.equal(
        all,
        varve
            .adminLedger()
            .entries()
            .filter(entry -> entry.eventType().equals("TENANT_CREATED"))
            .count(),
        "creations in the admin ledger");
    return seconds;
  }
}
