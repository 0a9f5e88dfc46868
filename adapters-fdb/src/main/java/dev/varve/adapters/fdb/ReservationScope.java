package dev.varve.adapters.fdb;

import dev.varve.ports.store.Partition;
import java.util.Optional;
import java.util.Set;

/**
 * The partitions of one reservation: a tenant, a tenant and the system, or the system alone.
 *
 * @param tenant the system partition if that is reserved alone
 */
record ReservationScope(Partition tenant, boolean withSystem) {
  /** Empty for a write to several tenants, which would hold up all of them for the sake of one. */
  static Optional<ReservationScope> of(Set<Partition> partitions) {
    boolean withSystem = partitions.contains(Partition.SYSTEM);
    if (partitions.isEmpty() || partitions.size() > (withSystem ? 2 : 1)) {
      return Optional.empty();
    }
    Partition tenant = Partition.SYSTEM;
    for (Partition partition : partitions) {
      if (!partition.equals(Partition.SYSTEM)) {
        tenant = partition;
      }
    }
    return Optional.of(new ReservationScope(tenant, withSystem));
  }

  Set<Partition> partitions() {
    return withSystem && !tenant.equals(Partition.SYSTEM)
        ? Set.of(tenant, Partition.SYSTEM)
        : Set.of(tenant);
  }
}
