package dev.varve.commit.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.Ulid;
import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.ports.Randomness;
import dev.varve.ports.Time;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A change on its way through the committer, with the time and ids that were drawn for it once. */
final class CommitRequest<T> {
  final Partition tenant;
  final LedgerActor actor;
  final TenantChange<T> change;
  final Instant time;
  final RetryBudget retries = new RetryBudget();

  /** Its runs in commits that were sent and not answered. At most one of them can take effect. */
  final List<RequestRun> unsettled = new ArrayList<>(0);

  private final boolean locksSystem;
  private final Randomness randomness;
  private final Thread caller = Thread.currentThread();
  private @Nullable Ulid firstId;
  private @Nullable Bytes secret;
  private volatile @Nullable Supplier<T> outcome;
  private volatile @Nullable CommitQueue queueToLead;
  private volatile boolean interrupted;
  private boolean wrote;

  CommitRequest(
      Partition tenant,
      LedgerActor actor,
      TenantChange<T> change,
      Instant time,
      Randomness randomness,
      boolean locksSystem) {
    this.locksSystem = locksSystem;
    this.tenant = tenant;
    this.actor = actor;
    this.change = change;
    this.time = time;
    this.randomness = randomness;
  }

  /**
   * The request for another try after a refusal. It keeps the time and the ids, so that a backend
   * that needs no second try writes the same ledger bytes.
   */
  synchronized CommitRequest<T> again(boolean needsSystem) {
    CommitRequest<T> next =
        new CommitRequest<>(tenant, actor, change, time, randomness, locksSystem || needsSystem);
    next.firstId = firstId;
    next.secret = secret;
    return next;
  }

  /** The partitions that the change may write to. */
  Set<Partition> partitions() {
    return changesSystem() ? Set.copyOf(List.of(tenant, Partition.SYSTEM)) : Set.of(tenant);
  }

  /** The outcome of an unanswered commit is settled under the lock of all that it changed. */
  boolean changesSystem() {
    return locksSystem
        || (!unsettled.isEmpty() && change.partitionScope() != TenantChange.PartitionScope.TENANT);
  }

  /** The keys that the change will probably read. */
  List<Key> expectedReads() {
    List<Key> keys = TenantView.keys(tenant, List.of(Keyspace.HEAD, Keyspace.SETTINGS));
    keys.addAll(TenantView.keys(tenant, change.prefetch()));
    keys.addAll(TenantView.keys(Partition.SYSTEM, change.prefetchShared()));
    return keys;
  }

  /**
   * The same in every attempt. A change that records nothing draws none, so a seeded ledger does
   * not depend on how many batches a long job took.
   */
  synchronized Ulid firstId() {
    if (firstId == null) {
      firstId = Ulid.draw(time, randomness);
    }
    return firstId;
  }

  /** The random bytes that the request's salts come from. They are the same in every attempt. */
  synchronized Bytes secret() {
    if (secret == null) {
      secret = Bytes.of(new ByteWriter().fixed(randomness.nextLong()).fixed(randomness.nextLong()));
    }
    return secret;
  }

  /** Applies the change, and returns the reply to send once that is durable. */
  Runnable apply(CommitContext commit) {
    T result = change.apply(commit);
    boolean changed = commit.hasChanges();
    return () -> {
      wrote = changed || !unsettled.isEmpty();
      end(() -> result);
    };
  }

  void fail(RuntimeException failure) {
    end(
        () -> {
          throw failure;
        });
  }

  private void end(Supplier<T> ending) {
    outcome = ending;
    LockSupport.unpark(caller);
  }

  /** Asks the caller's thread to commit the next group of a queue. */
  void lead(CommitQueue queue) {
    queueToLead = queue;
    if (!caller.equals(Thread.currentThread())) {
      LockSupport.unpark(caller);
    }
  }

  /**
   * Waits for a queue to lead, or with null for the end of the request. An interrupt does not end
   * the wait, since the change may already be committing.
   */
  @Nullable CommitQueue awaitTurn(Time clock) {
    clock.parkUntil(() -> queueToLead != null || hasEnded());
    CommitQueue queue = queueToLead;
    queueToLead = null;
    return queue;
  }

  /**
   * Clears the caller's interrupt until {@link #restoreInterrupt}, so that it does not reach the
   * store's driver while the caller commits for others. Tells whether there was one.
   */
  boolean takeInterrupt() {
    boolean found = Thread.interrupted();
    if (found) {
      interrupted = true;
    }
    return found;
  }

  boolean wasInterrupted() {
    return interrupted;
  }

  void restoreInterrupt() {
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  boolean hasEnded() {
    return outcome != null;
  }

  T result() {
    return requireNonNull(outcome).get();
  }

  /** Whether the request, which has succeeded, changed any key. */
  boolean wrote() {
    return wrote;
  }
}
