package dev.varve.benchmarks.faults.load;

import dev.varve.StoreAdmin;
import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.benchmarks.lab.ResultChecks;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The load that runs during a fault scenario: one tenant with backdated data, and concurrent
 * clients that write rows, change schemas, ingest readings, replay events and expire data.
 */
public final class FaultWorkload implements AutoCloseable {
  /** Text that is in each transaction and in its commit, and in no other request. */
  public static final String MARKER = "a line of the journal ";

  private final String tenant;
  private final String token;
  private final List<WorkloadClient> clients;
  private final List<Thread> threads = new ArrayList<>();
  private final AtomicReference<@Nullable RuntimeException> broken = new AtomicReference<>();
  private volatile boolean stopped;
  private volatile String lastFailure = "none";

  private FaultWorkload(String tenant, TestTokenSigner tokens, List<WorkloadClient> clients) {
    this.tenant = tenant;
    this.clients = clients;
    token = tokens.of(tenant);
  }

  /** Creates the tenant. */
  public FaultWorkload(String store, String tenant, TestTokenSigner tokens) {
    this(
        tenant,
        tokens,
        List.of(
            new TransactionClient("a"),
            new TransactionClient("b"),
            new TransactionClient("c"),
            new SchemaChangeClient(),
            new TelemetryClient(),
            new EventReplayClient(),
            new ExpiryClient(tenant, tokens.ofAdmin())));
    AtomicReference<Instant> clock = new AtomicReference<>(Instant.now().minus(ExpiryClient.AGE));
    try (Varve varve =
        Varve.builder().time(() -> Objects.requireNonNull(clock.get())).open(store)) {
      varve.tenants().create(tenant);
      varve.tenants().set(tenant, Map.of("auto_replay", "false"));
      Tenant made = varve.tenant(tenant);
      TelemetryClient.prepare(made);
      ExpiryClient.prepare(made, clock);
      clock.set(Instant.now());
      TransactionClient.prepare(made);
      SchemaChangeClient.prepare(made);
      EventReplayClient.prepare(made);
    }
  }

  /** Creates a tenant whose clients only write rows, and can go on after some were lost. */
  public static FaultWorkload ofIndependentWrites(
      String store, String tenant, TestTokenSigner tokens) {
    try (Varve varve = Varve.open(store)) {
      varve.tenants().create(tenant);
      IndependentWriter.prepare(varve.tenant(tenant));
    }
    return new FaultWorkload(
        tenant, tokens, List.of(new IndependentWriter("a"), new IndependentWriter("b")));
  }

  public String tenant() {
    return tenant;
  }

  /** Sets every client going, until {@link #stop}. Requests go to the ports in turn. */
  public RequestTracker start(int... ports) {
    return run(WorkloadClient::hasMore, ports);
  }

  /**
   * Repeats each step that has not been acknowledged, until it is, and returns how many there were.
   */
  public long settle(int port) {
    stop();
    long inDoubt = clients.stream().filter(WorkloadClient::isInDoubt).count();
    run(WorkloadClient::isInDoubt, port);
    await(
        "every request that is repeated succeeds",
        () -> clients.stream().noneMatch(WorkloadClient::isInDoubt));
    stop();
    return inDoubt;
  }

  private RequestTracker run(Predicate<WorkloadClient> goesOn, int... ports) {
    RequestTracker tracker =
        new RequestTracker(IntStream.of(ports).mapToObj(LoopbackHttpApi::new).toList(), token);
    stopped = false;
    for (WorkloadClient client : clients) {
      Thread thread = new Thread(() -> work(client, tracker, goesOn));
      thread.setDaemon(true);
      threads.add(thread);
      thread.start();
    }
    return tracker;
  }

  private void work(
      WorkloadClient client, RequestTracker tracker, Predicate<WorkloadClient> goesOn) {
    while (!stopped && goesOn.test(client)) {
      try {
        client.step(tracker);
      } catch (RequestTracker.UnacknowledgedException e) {
        lastFailure = String.valueOf(e.getMessage());
        BoundedWaits.pause(Duration.ofMillis(50));
      } catch (RuntimeException e) {
        broken.compareAndSet(null, e);
        return;
      }
    }
  }

  /** Waits for something, unless a client sees a broken promise first. */
  public void await(String claim, BooleanSupplier holds) {
    BoundedWaits.until(
        () -> claim + " (the latest failure: " + lastFailure + ")",
        () -> broken.get() != null || holds.getAsBoolean());
    requireUnbroken();
  }

  /** Waits until each client that has work left has had one more step acknowledged. */
  public void awaitProgress() {
    awaitStepsPast(WorkloadClient::acknowledged);
  }

  /** The same, but a step that has already begun does not count. */
  public void awaitNewSteps() {
    awaitStepsPast(WorkloadClient::begun);
  }

  private void awaitStepsPast(ToIntFunction<WorkloadClient> steps) {
    for (Map.Entry<WorkloadClient, Integer> before :
        clients.stream().map(client -> Map.entry(client, steps.applyAsInt(client))).toList()) {
      WorkloadClient client = before.getKey();
      await(
          "the service serves every client",
          () -> !client.hasMore() || client.acknowledged() > before.getValue());
    }
  }

  /** Lets the requests in flight end, and sends no more. */
  public void stop() {
    close();
    for (Thread thread : threads) {
      BoundedWaits.until(() -> "each request ends", () -> !thread.isAlive());
    }
    threads.clear();
    requireUnbroken();
  }

  private void requireUnbroken() {
    RuntimeException failure = broken.get();
    if (failure != null) {
      throw failure;
    }
  }

  public int acknowledged() {
    return clients.stream().mapToInt(WorkloadClient::acknowledged).sum();
  }

  /** Notes that no failover may lose the steps acknowledged so far. */
  public void markReplicated() {
    clients.forEach(WorkloadClient::markReplicated);
  }

  /** Tells the clients that the steps since {@link #markReplicated} went with the old primary. */
  public void acceptLoss() {
    clients.forEach(WorkloadClient::acceptLoss);
  }

  /** How many acknowledged steps failovers have lost. Call it after an audit. */
  public int lost() {
    return clients.stream().mapToInt(WorkloadClient::lost).sum();
  }

  /** Checks the store against what the clients were told. They must have stopped. */
  public void audit(Varve varve) {
    Tenant audited = varve.tenant(tenant);
    LoadedLedger ledger = LoadedLedger.of(audited.ledger());
    clients.forEach(client -> client.audit(audited, ledger));
  }

  /** The same, and {@code store check} over the whole store. */
  public void auditAndCheck(String store) {
    try (Varve varve = Varve.open(store);
        StoreAdmin admin = StoreAdmin.open(store)) {
      audit(varve);
      List<String> problems = new ArrayList<>();
      admin.check(
          found -> problems.add(found.tenant() + ", " + found.subject() + ": " + found.problem()));
      ResultChecks.equal(List.of(), problems, "what store check finds");
    }
  }

  /** Sends no more, and does not wait. */
  @Override
  public void close() {
    stopped = true;
  }
}
