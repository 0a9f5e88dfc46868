package dev.varve.backup.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.internal.FenceState;
import dev.varve.ledger.internal.FenceState.Fence;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.spi.TenantNames;
import org.jspecify.annotations.Nullable;

/** Sets and lifts the fences that make the source of a move read-only. */
public final class WriteFences {
  private WriteFences() {}

  /** When this returns, every write that was ever acknowledged has committed, and no other will. */
  static void raise(BackupStore backupStore, Partition partition, Fence fence) {
    // A tenant that moved by itself must stay fenced when the whole store's move is cancelled.
    backupStore.updateFenceState(
        partition,
        fenceState ->
            fenceState.fence() == Fence.MOVED_ALONE ? fenceState : fenceState.withFence(fence));
  }

  /**
   * Lifts one tenant's fence, or with null the whole store's. Returns how many tenants that
   * reopens.
   */
  public static long lift(BackupStore backupStore, @Nullable Partition tenant) {
    if (tenant != null) {
      if (backupStore.head(tenant) == null) {
        throw TenantNames.unknown(tenant);
      }
      return backupStore.fence(tenant) == Fence.OPEN ? 0 : open(backupStore, tenant);
    }
    long lifted =
        backupStore
            .tenants()
            .filter(each -> backupStore.fence(each) == Fence.MOVED_WITH_STORE)
            .mapToLong(each -> open(backupStore, each))
            .sum();
    open(backupStore, Partition.SYSTEM);
    return lifted;
  }

  private static long open(BackupStore backupStore, Partition partition) {
    return backupStore.updateFenceState(partition, fenceState -> fenceState.withFence(Fence.OPEN))
            == null
        ? 0
        : 1;
  }

  /**
   * Throws if the whole store is fenced: a store that has moved accepts no new tenant, even by
   * import or copy.
   */
  static void requireOpenStore(Snapshot snapshot) {
    Bytes head = new TenantView(Partition.SYSTEM, snapshot).get(Keyspace.HEAD);
    if (head != null) {
      FenceState.fromHead(head).requireOpen(Partition.SYSTEM);
    }
  }
}
