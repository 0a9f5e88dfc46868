package dev.varve.adapters.fdb;

import dev.varve.ports.store.Partition;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What the stored reservations mean for one write. Each partition belongs to the earliest live
 * reservation that names it. All partitions share that order, so reservations cannot deadlock.
 *
 * @param own this instance's live reservations for tenants that the write names
 * @param held the write's partitions for which one of {@code own} is first
 * @param blocked one of the write's partitions for which another reservation is first
 * @param expired the expired reservations of any instance and tenant
 */
record ReservationQueue(
    List<WriteReservation> own,
    Set<Partition> held,
    @Nullable Partition blocked,
    List<WriteReservation> expired) {

  /** Reservations with one place keep the order of {@code stored}, which is their keys' order. */
  static ReservationQueue of(
      List<WriteReservation> stored, long version, UUID instance, Set<Partition> partitions) {
    List<WriteReservation> inOrder = new ArrayList<>(stored);
    inOrder.sort(Comparator.comparingLong(WriteReservation::place));
    List<WriteReservation> own = new ArrayList<>();
    List<WriteReservation> expired = new ArrayList<>();
    Set<Partition> held = new HashSet<>();
    Partition blocked = null;
    for (WriteReservation reservation : inOrder) {
      if (reservation.isExpiredAt(version)) {
        expired.add(reservation);
        continue;
      }
      boolean isOwn =
          reservation.owner().equals(instance) && partitions.contains(reservation.scope().tenant());
      if (isOwn) {
        own.add(reservation);
      }
      for (Partition partition : reservation.scope().partitions()) {
        if (blocked == null && partitions.contains(partition) && !held.contains(partition)) {
          if (isOwn) {
            held.add(partition);
          } else {
            blocked = partition;
          }
        }
      }
    }
    return new ReservationQueue(own, held, blocked, expired);
  }

  /** The instance's reservation that names all of these partitions. */
  Optional<WriteReservation> ownCovering(Set<Partition> partitions) {
    return own.stream()
        .filter(reservation -> reservation.scope().partitions().containsAll(partitions))
        .findFirst();
  }
}
