package dev.varve.benchmarks.faults.load;

import dev.varve.StoreAdmin;
import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.benchmarks.lab.Checks;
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
 * A tenant with a past, and clients that write to it, change it, ingest, replay and expire, all at
 * once.
 */
public final class Workload implements AutoCloseable {
  /** Text that is in each transaction and in its commit, and in no other request. */
  public static final String MARKER = "a line of the journal ";

  private final String tenant;
  private final String token;
  private final List<Client> clients;
  private final List<Thread> threads = new ArrayList<>();
  private final AtomicReference<@Nullable RuntimeException> broken = new AtomicReference<>();
  private volatile boolean stopped;
  private volatile String lastFailure = "none";

  private Workload(String tenant, Tokens tokens, List<Client> clients) {
    this.tenant = tenant;
    this.clients = clients;
    token = tokens.of(tenant);
  }

  /** Creates the tenant. */
  public Workload(String store, String tenant, Tokens tokens) {
    this(
        tenant,
        tokens,
        List.of(
            new Bookkeeper("a"),
            new Bookkeeper("b"),
            new Bookkeeper("c"),
            new Migrator(),
            new Sensor(),
            new Upstream(),
            new Janitor(tenant, tokens.ofAdmin())));
    AtomicReference<Instant> clock = new AtomicReference<>(Instant.now().minus(Janitor.AGE));
    try (Varve varve =
        Varve.builder().time(() -> Objects.requireNonNull(clock.get())).open(store)) {
      varve.tenants().create(tenant);
      varve.tenants().set(tenant, Map.of("auto_replay", "false"));
      Tenant made = varve.tenant(tenant);
      Sensor.prepare(made);
      Janitor.prepare(made, clock);
      clock.set(Instant.now());
      Bookkeeper.prepare(made);
      Migrator.prepare(made);
      Upstream.prepare(made);
    }
  }

  /** Creates a tenant whose clients only write rows, and can go on after some were lost. */
  public static Workload ofIndependentWrites(String store, String tenant, Tokens tokens) {
    try (Varve varve = Varve.open(store)) {
      varve.tenants().create(tenant);
      IndependentWriter.prepare(varve.tenant(tenant));
    }
    return new Workload(
        tenant, tokens, List.of(new IndependentWriter("a"), new IndependentWriter("b")));
  }

  public String tenant() {
    return tenant;
  }

  /** Sets every client going, until {@link #stop}. Requests go to the ports in turn. */
  public Traffic start(int... ports) {
    return run(Client::hasMore, ports);
  }

  /**
   * Repeats each step that has not been acknowledged, until it is, and returns how many there were.
   */
  public long settle(int port) {
    stop();
    long inDoubt = clients.stream().filter(Client::isInDoubt).count();
    run(Client::isInDoubt, port);
    await(
        "every request that is repeated succeeds",
        () -> clients.stream().noneMatch(Client::isInDoubt));
    stop();
    return inDoubt;
  }

  private Traffic run(Predicate<Client> goesOn, int... ports) {
    Traffic traffic = new Traffic(IntStream.of(ports).mapToObj(Api::new).toList(), token);
    stopped = false;
    for (Client client : clients) {
      Thread thread = new Thread(() -> work(client, traffic, goesOn));
      thread.setDaemon(true);
      threads.add(thread);
      thread.start();
    }
    return traffic;
  }

  private void work(Client client, Traffic traffic, Predicate<Client> goesOn) {
    while (!stopped && goesOn.test(client)) {
      try {
        client.step(traffic);
      } catch (Traffic.Interrupted e) {
        lastFailure = String.valueOf(e.getMessage());
        Waits.pause(Duration.ofMillis(50));
      } catch (RuntimeException e) {
        broken.compareAndSet(null, e);
        return;
      }
    }
  }

  /** Waits for something, unless a client sees a broken promise first. */
  public void await(String claim, BooleanSupplier holds) {
    Waits.until(
        () -> claim + " (the latest failure: " + lastFailure + ")",
        () -> broken.get() != null || holds.getAsBoolean());
    requireUnbroken();
  }

  /** Waits until each client that has work left has had one more step acknowledged. */
  public void awaitProgress() {
    awaitStepsPast(Client::acknowledged);
  }

  /** The same, but a step that has already begun does not count. */
  public void awaitNewSteps() {
    awaitStepsPast(Client::begun);
  }

  private void awaitStepsPast(ToIntFunction<Client> steps) {
    for (Map.Entry<Client, Integer> before :
        clients.stream().map(client -> Map.entry(client, steps.applyAsInt(client))).toList()) {
      Client client = before.getKey();
      await(
          "the service serves every client",
          () -> !client.hasMore() || client.acknowledged() > before.getValue());
    }
  }

  /** Lets the requests in flight end, and sends no more. */
  public void stop() {
    close();
    for (Thread thread : threads) {
      Waits.until(() -> "each request ends", () -> !thread.isAlive());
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
    return clients.stream().mapToInt(Client::acknowledged).sum();
  }

  /** Notes that no failover may lose the steps acknowledged so far. */
  public void markReplicated() {
    clients.forEach(Client::markReplicated);
  }

  /** Tells the clients that the steps since {@link #markReplicated} went with the old primary. */
  public void acceptLoss() {
    clients.forEach(Client::acceptLoss);
  }

  /** How many acknowledged steps failovers have lost. Call it after an audit. */
  public int lost() {
    return clients.stream().mapToInt(Client::lost).sum();
  }

  /** Holds the store to what the clients were told. They must have stopped. */
  public void audit(Varve varve) {
    Tenant audited = varve.tenant(tenant);
    Entries ledger = Entries.of(audited.ledger());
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
      Checks.equal(List.of(), problems, "what store check finds");
    }
  }

  /** Sends no more, and does not wait. */
  @Override
  public void close() {
    stopped = true;
  }
}
