package dev.varve.backup.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.ledger.internal.Hold;
import dev.varve.ledger.internal.Hold.Fence;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.TenantNames;
import dev.varve.tenancy.internal.TenantView;
import org.jspecify.annotations.Nullable;

/** Sets and lifts the fences that make the source of a move read-only. */
public final class Fences {
  private Fences() {}

  /** When this returns, every write that was ever acknowledged has committed, and no other will. */
  static void raise(Site site, Partition partition, Fence fence) {
    // A tenant that moved by itself must stay fenced when the whole store's move is cancelled.
    site.hold(partition, hold -> hold.fence() == Fence.MOVED_ALONE ? hold : hold.fenced(fence));
  }

  /**
   * Lifts one tenant's fence, or with null the whole store's. Returns how many tenants that
   * reopens.
   */
  public static long lift(Site site, @Nullable Partition tenant) {
    if (tenant != null) {
      if (site.head(tenant) == null) {
        throw TenantNames.unknown(tenant);
      }
      return site.fence(tenant) == Fence.OPEN ? 0 : open(site, tenant);
    }
    long lifted =
        site.tenants()
            .filter(each -> site.fence(each) == Fence.MOVED_WITH_STORE)
            .mapToLong(each -> open(site, each))
            .sum();
    open(site, Partition.SYSTEM);
    return lifted;
  }

  private static long open(Site site, Partition partition) {
    return site.hold(partition, hold -> hold.fenced(Fence.OPEN)) == null ? 0 : 1;
  }

  /**
   * Throws if the whole store is fenced: a store that has moved accepts no new tenant, even by
   * import or copy.
   */
  static void requireOpenStore(Snapshot snapshot) {
    Bytes head = new TenantView(Partition.SYSTEM, snapshot).get(Keyspace.HEAD);
    if (head != null) {
      Hold.in(head).requireOpen(Partition.SYSTEM);
    }
  }
}
