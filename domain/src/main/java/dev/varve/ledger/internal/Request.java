package dev.varve.ledger.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.internal.Ulid;
import dev.varve.ports.Randomness;
import dev.varve.ports.store.Partition;
import java.time.Instant;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A change on its way through the committer, with the time and ids that were drawn for it once. */
final class Request<T> {
  final Partition tenant;
  final Actor actor;
  final Change<T> change;
  final Instant time;

  private final Randomness randomness;
  private final Thread caller = Thread.currentThread();
  private @Nullable Ulid firstId;
  private volatile @Nullable Supplier<T> outcome;
  private volatile boolean leads;

  Request(Partition tenant, Actor actor, Change<T> change, Instant time, Randomness randomness) {
    this.tenant = tenant;
    this.actor = actor;
    this.change = change;
    this.time = time;
    this.randomness = randomness;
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

  /** Applies the change, and returns the reply to send once that is durable. */
  Runnable apply(Commit commit) {
    T result = change.apply(commit);
    return () -> end(() -> result);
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

  /** Asks the caller's thread to commit the next group. */
  void lead() {
    leads = true;
    LockSupport.unpark(caller);
  }

  /**
   * Waits until the request has ended or its caller must lead, and tells whether it must. An
   * interrupt does not end the wait, since the change may already be committing.
   */
  boolean awaitTurn() {
    boolean interrupted = false;
    while (!leads && !hasEnded()) {
      LockSupport.park(this);
      interrupted |= Thread.interrupted();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return leads;
  }

  boolean hasEnded() {
    return outcome != null;
  }

  T result() {
    return requireNonNull(outcome).get();
  }
}
