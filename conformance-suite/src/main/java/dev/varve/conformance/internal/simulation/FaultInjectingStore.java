package dev.varve.conformance.internal.simulation;

import dev.varve.conformance.internal.simulation.ReplicatedDatabase.PreparedWrite;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.StoreLimits;
import dev.varve.ports.store.Transaction;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;

/**
 * The store that every simulated instance uses. Its calls take time and fail at random, in each way
 * that the port allows and in no other.
 */
final class FaultInjectingStore implements Store {
  private static final Duration LOCK_WAIT = Duration.ofMillis(250);

  /** Keeps these slow failures so far apart that no request can use up its retries on them. */
  private static final Duration BETWEEN_TIMEOUTS = Duration.ofSeconds(30);

  private final ReplicatedDatabase database;
  private final SimulatedScheduler scheduler;
  private final Random random;
  private final int lanes;
  private final boolean sharedKeys;
  private final Set<Partition> locked = new HashSet<>();
  private final Set<Thread> interrupted = new HashSet<>();
  private boolean started;
  private int outages;
  private long callsRefused;
  private long nextTimeoutAt;
  private Duration injectedDelay = Duration.ZERO;

  FaultInjectingStore(ReplicatedDatabase database, SimulatedScheduler scheduler, Random random) {
    this.database = database;
    this.scheduler = scheduler;
    this.random = random;
    lanes = 1 + random.nextInt(2);
    sharedKeys = random.nextInt(5) > 0;
  }

  /** Until this call, reads take no time, so instances can be opened outside the scheduler. */
  void start() {
    started = true;
  }

  /** Holds a tenant's lock from outside, for longer than any request retries. */
  void lock(String tenant) {
    Partition partition = new Partition(tenant);
    locked.add(partition);
    scheduler.after(Duration.ofSeconds(20), () -> locked.remove(partition));
  }

  void goDown(Duration length) {
    outages++;
    scheduler.after(length, () -> outages--);
  }

  /** How many calls an outage has refused so far. */
  long callsRefused() {
    return callsRefused;
  }

  /** The time that faults have cost so far, without the waits for a locked tenant. */
  Duration injectedDelay() {
    return injectedDelay;
  }

  /** Whether this thread was interrupted since it last asked. */
  boolean tookInterrupt() {
    return interrupted.remove(Thread.currentThread());
  }

  @Override
  public <T> T read(Function<Snapshot, T> work) {
    connect();
    return database.read(work);
  }

  @Override
  public <T> T readDurable(Function<Snapshot, T> work) {
    T result = read(work);
    database.replicate();
    return result;
  }

  @Override
  public <T> T write(Set<Partition> partitions, Function<Transaction, T> work) {
    connect();
    if (!Collections.disjoint(partitions, locked)) {
      scheduler.sleep(LOCK_WAIT);
      throw new StoreException.Conflict("A lock was held too long.", null);
    }
    PreparedWrite<T> write = database.prepare(partitions, work);
    scheduler.sleep(upTo(20));
    if (!write.changes().isEmpty()) {
      failBeforeCommit();
      commit(write);
    }
    return write.result();
  }

  private void connect() {
    if (started) {
      scheduler.sleep(upTo(2));
    }
    if (Thread.currentThread().isInterrupted()) {
      throw new StoreException.Unavailable("The wait was interrupted.", null);
    } else if (outages > 0) {
      callsRefused++;
      throw new StoreException.Unavailable("The store is down.", null);
    }
  }

  private void failBeforeCommit() {
    if (happens(2)) {
      throw new StoreException.Conflict("The connection was lost.", null);
    } else if (happens(1)) {
      interrupt();
      throw new StoreException.Unavailable("The wait was interrupted.", null);
    } else if (happens(1) && scheduler.nanos() >= nextTimeoutAt) {
      nextTimeoutAt = scheduler.nanos() + BETWEEN_TIMEOUTS.toNanos();
      delay(StoreLimits.LIFETIME);
      throw new StoreException.TooOld("The transaction is too old.", null);
    }
  }

  private void commit(PreparedWrite<?> write) {
    if (happens(3)) {
      // The commit is held up on the network, and arrives after its sender has given up.
      scheduler.after(upTo(random.nextBoolean() ? 30 : 3_000), () -> commitLate(write));
      throw unanswered();
    }
    database.commit(write);
    if (happens(3)) {
      // The primary restarts while the commit waits for the standby.
      throw unanswered();
    }
    // Deleting keys that do not exist writes no log record, and so waits for no standby.
    if (!write.changes().puts().isEmpty() || !write.changes().appends().isEmpty()) {
      database.replicate();
    }
    if (happens(5)) {
      throw unanswered();
    }
  }

  private void commitLate(PreparedWrite<?> write) {
    try {
      database.commit(write);
    } catch (StoreException.Conflict fenced) {
      // A later write has changed one of its partitions, so it can never land.
    }
  }

  private StoreException unanswered() {
    delay(upTo(random.nextBoolean() ? 10 : 1_500));
    if (happens(10)) {
      interrupt();
    }
    return new StoreException.OutcomeUnknown("The commit got no answer.", null);
  }

  private void interrupt() {
    interrupted.add(Thread.currentThread());
    Thread.currentThread().interrupt();
  }

  private void delay(Duration length) {
    // Counted on both sides, so that a call that overlaps either end of the delay sees it.
    injectedDelay = injectedDelay.plus(length);
    scheduler.sleep(length);
    injectedDelay = injectedDelay.plus(length);
  }

  private boolean happens(int percent) {
    return random.nextInt(100) < percent;
  }

  private Duration upTo(int millis) {
    return Duration.ofNanos(1_000L * (1 + random.nextInt(1_000 * millis)));
  }

  @Override
  public int parallelWrites() {
    return lanes;
  }

  @Override
  public boolean hasSharedKeys() {
    return sharedKeys;
  }

  @Override
  public void close() {}
}
