package dev.varve.adapters.fdb;

import dev.varve.ports.store.Partition;
import dev.varve.ports.store.StoreException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * Counts one store instance's conflicts, and commits its reservations in transactions of their own.
 * Only the store says which reservations exist, so an unknown outcome here needs no settling.
 */
final class InstanceReservations {
  private final UUID owner = UUID.randomUUID();
  private final Map<Partition, Integer> conflictsInARow = new ConcurrentHashMap<>();
  private final Consumer<Consumer<FdbTransaction>> inNewTransaction;

  InstanceReservations(Consumer<Consumer<FdbTransaction>> inNewTransaction) {
    this.inNewTransaction = inNewTransaction;
  }

  UUID owner() {
    return owner;
  }

  /** Returns how many conflicts in a row the tenant has now had. */
  int countConflict(Partition tenant) {
    return conflictsInARow.merge(tenant, 1, Integer::sum);
  }

  boolean hasConflicted(Partition tenant) {
    return conflictsInARow.containsKey(tenant);
  }

  void forgetConflicts(Set<Partition> partitions) {
    if (!conflictsInARow.isEmpty()) {
      partitions.forEach(conflictsInARow::remove);
    }
  }

  /** Joins the back of the queue, in place of any reservation that it has for the tenant. */
  void reserve(ReservationScope scope) {
    tryCommit(
        transaction -> transaction.commitReservation(owner, scope, WriteReservation.LAST_PLACE));
  }

  void renew(WriteReservation reservation) {
    tryCommit(
        transaction ->
            transaction.commitReservation(owner, reservation.scope(), reservation.place()));
  }

  void release(List<WriteReservation> reservations) {
    if (!reservations.isEmpty()) {
      tryCommit(transaction -> transaction.commitRelease(reservations));
    }
  }

  private void tryCommit(Consumer<FdbTransaction> change) {
    try {
      inNewTransaction.accept(change);
    } catch (StoreException notTheWritesOutcome) {
      // The caller must hear how its own write ended. Its next attempt reserves or renews again,
      // and a reservation that was not released expires.
    }
  }
}
