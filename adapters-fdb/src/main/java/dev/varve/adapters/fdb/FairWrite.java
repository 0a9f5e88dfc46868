package dev.varve.adapters.fdb;

import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import dev.varve.ports.store.WriteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at a write, which takes turns with other instances' writes.
 *
 * <p>In FoundationDB the first to commit wins, so a large write would lose to small ones for ever.
 * A write that keeps losing therefore commits a {@link WriteReservation} before it throws its
 * conflict. Other writes then throw a conflict until the caller's next attempt has committed. They
 * reserve in the same way, so that each gets a turn.
 */
final class FairWrite implements Snapshot {
  private static final int CONFLICTS_BEFORE_RESERVING = 3;

  /** An attempt this long reserves at its first conflict, since its caller has time for few. */
  private static final Duration SLOW_ATTEMPT = Duration.ofMillis(250);

  private final FdbTransaction transaction;
  private final Set<Partition> partitions;
  private final InstanceReservations reservations;
  private final FdbErrors errors;
  private final Optional<ReservationScope> scope;
  private final Supplier<List<WriteReservation>> storedReservations;
  private @Nullable ReservationQueue queue;

  FairWrite(
      FdbTransaction transaction,
      Set<Partition> partitions,
      InstanceReservations reservations,
      FdbErrors errors) {
    this.transaction = transaction;
    this.partitions = partitions;
    this.reservations = reservations;
    this.errors = errors;
    scope = ReservationScope.of(partitions);
    // Sent now and awaited after the write's first read, so that the two share a round trip.
    storedReservations = transaction.startReadingReservations();
  }

  <T> T run(Function<Transaction, T> work) {
    long started = System.nanoTime();
    try {
      return applyAndCommit(work);
    } catch (StoreException.Conflict e) {
      boolean slow = System.nanoTime() - started > SLOW_ATTEMPT.toNanos();
      scope.ifPresent(contended -> reserveIfDue(contended, e, slow));
      throw e;
    } catch (StoreException.Unavailable | StoreException.OutcomeUnknown e) {
      // A release would only wait for a cluster that does not answer.
      throw e;
    } catch (RuntimeException e) {
      release();
      throw e;
    }
  }

  private <T> T applyAndCommit(Function<Transaction, T> work) {
    if (scope.isPresent() && reservations.hasConflicted(scope.get().tenant())) {
      // Finds the instance's reservation even if the work ends without a read.
      requireTurn();
    }
    WriteBuffer changes = new WriteBuffer(this, partitions);
    T result = work.apply(changes);
    if (changes.isEmpty()) {
      release();
      return result;
    }
    if (getAll(changes.uncheckedAppends()).stream().anyMatch(Objects::nonNull)) {
      throw new StoreException.LogKeyExists(null);
    }
    transaction.commit(partitions, changes, requireTurn());
    reservations.forgetConflicts(partitions);
    return result;
  }

  @Override
  public List<byte @Nullable []> getAll(List<Key> keys) {
    List<byte @Nullable []> values = transaction.getAll(keys);
    requireTurn();
    return values;
  }

  @Override
  public Batch scan(Scan scan) {
    Batch batch = transaction.scan(scan);
    requireTurn();
    return batch;
  }

  /** Throws a conflict if another reservation comes first. */
  private ReservationQueue requireTurn() {
    if (queue == null) {
      long version = transaction.readVersion();
      queue =
          ReservationQueue.of(storedReservations.get(), version, reservations.owner(), partitions);
      queue
          .ownCovering(partitions)
          .filter(own -> own.needsRenewalAt(version))
          .ifPresent(reservations::renew);
    }
    Partition blocked = queue.blocked();
    if (blocked != null) {
      throw errors.reserved(blocked);
    }
    return queue;
  }

  private void reserveIfDue(ReservationScope contended, StoreException conflict, boolean slow) {
    if (queue == null || (queue.blocked() == null && !FdbErrors.isLostRace(conflict))) {
      // Throttling or a lagging server, which one more commit would not help.
      return;
    }
    int conflicts = reservations.countConflict(contended.tenant());
    if (queue.blocked() != null && queue.ownCovering(partitions).isPresent()) {
      return;
    }
    // A write that lost on its own turn, or needs more than it reserved, goes to the back. Were it
    // to keep its place, it could hold up the others for ever.
    if (slow || conflicts >= CONFLICTS_BEFORE_RESERVING || !queue.own().isEmpty()) {
      reservations.reserve(contended);
    }
  }

  /** Ends the turn of a write that will not commit. */
  private void release() {
    reservations.forgetConflicts(partitions);
    if (queue != null) {
      reservations.release(queue.own());
    }
  }
}
