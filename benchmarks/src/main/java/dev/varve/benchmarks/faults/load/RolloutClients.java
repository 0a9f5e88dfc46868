package dev.varve.benchmarks.faults.load;

import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The clients of a fleet during a rollout: old and new ones that write to random tenants, and one
 * that signs new tenants up and writes to them as both. Each remembers what was acknowledged.
 */
public final class RolloutClients implements AutoCloseable {
  public static final String TABLE = "clients";
  public static final TableSchema OLD =
      TableSchema.builder(TABLE)
          .version(1)
          .column("id", ColumnType.INT64)
          .column("name", ColumnType.TEXT)
          .primaryKey("id")
          .build();
  public static final TableSchema NEW =
      OLD.toBuilder().version(2).column("tier", ColumnType.TEXT).build();

  /** A row that a client was told is stored. */
  public record Write(String tenant, long id, @Nullable String tier) {}

  private final TestTokenSigner tokens;
  private final int tenants;
  private final Queue<Write> writes = new ConcurrentLinkedQueue<>();
  private final Queue<String> failures = new ConcurrentLinkedQueue<>();
  private final AtomicLong ids = new AtomicLong();
  private final AtomicLong signUps = new AtomicLong();
  private final AtomicLong cutOff = new AtomicLong();
  private final List<Thread> threads = new ArrayList<>();
  private volatile @Nullable LoopbackHttpApi service;
  private volatile boolean stopped;

  public RolloutClients(TestTokenSigner tokens, int tenants) {
    this.tokens = tokens;
    this.tenants = tenants;
  }

  public static String tenant(long number) {
    return "tenant-" + (100_000_000 + number);
  }

  /** Sends further calls to this service. Call it with null just before a kill. */
  public void use(@Nullable LoopbackHttpApi next) {
    service = next;
  }

  public void startOldClients() {
    repeat(() -> write(anyTenant(), OLD, null));
    repeat(() -> write(anyTenant(), OLD, null));
    repeat(this::signUp);
  }

  /** A new client may reach a tenant that is still behind, so it leaves the new column out. */
  public void startNewClients() {
    repeat(() -> write(anyTenant(), NEW, null));
    repeat(this::signUpAsNewClient);
  }

  private String anyTenant() {
    return tenant(ThreadLocalRandom.current().nextInt(tenants));
  }

  /**
   * The new tenant, or null. Its name sorts among the others, behind the rollout or ahead of it.
   */
  private @Nullable String signUp() {
    String name = anyTenant() + "-new" + ids.incrementAndGet();
    if (!call(
        tokens.ofAdmin(), "POST /v1/admin/tenants", "{\"tenant\":\"" + name + "\"}", Map.of())) {
      return null;
    }
    signUps.incrementAndGet();
    write(name, OLD, null);
    return name;
  }

  private void signUpAsNewClient() {
    String name = signUp();
    if (name != null) {
      write(name, NEW, "gold");
    }
  }

  private void write(String tenant, TableSchema builtFor, @Nullable String tier) {
    long id = ids.incrementAndGet();
    String row =
        "{\"id\":"
            + id
            + ",\"name\":\"n"
            + id
            + (tier == null ? "" : "\",\"tier\":\"" + tier)
            + "\"}";
    Map<String, String> pin = Map.of("Varve-Fingerprint", builtFor.fingerprint().toString());
    if (call(tokens.of(tenant), "POST /v1/tables/" + TABLE + "/records", row, pin)) {
      writes.add(new Write(tenant, id, tier));
    }
  }

  @SuppressWarnings("ReferenceEquality") // a restarted service may get the same port
  private boolean call(String token, String route, String body, Map<String, String> headers) {
    LoopbackHttpApi used = service;
    if (used == null) {
      return false;
    }
    try {
      LoopbackHttpApi.Reply reply = used.sendWith(token, route, body, headers);
      if (!reply.isOk()) {
        failures.add(route + ": " + reply);
      }
      return reply.isOk();
    } catch (IOException e) {
      if (service == used) {
        failures.add(route + ": " + e);
      } else {
        cutOff.incrementAndGet();
      }
      return false;
    }
  }

  private void repeat(Runnable step) {
    Thread thread =
        new Thread(
            () -> {
              while (!stopped) {
                step.run();
                BoundedWaits.pause(Duration.ofMillis(5));
              }
            });
    thread.setUncaughtExceptionHandler((ended, failure) -> failures.add(failure.toString()));
    threads.add(thread);
    thread.start();
  }

  public Collection<Write> writes() {
    return writes;
  }

  /** The calls that failed for any reason but the kill. */
  public List<String> failures() {
    return List.copyOf(failures);
  }

  public long signUps() {
    return signUps.get();
  }

  /** How many calls the kill left without an answer. */
  public long cutOff() {
    return cutOff.get();
  }

  /** Waits for the calls in flight. */
  @Override
  public void close() {
    stopped = true;
    BoundedWaits.until(() -> "the clients stop", () -> threads.stream().noneMatch(Thread::isAlive));
  }
}
