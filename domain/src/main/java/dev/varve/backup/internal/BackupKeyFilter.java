package dev.varve.backup.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.internal.FenceState;
import dev.varve.ledger.internal.LedgerHeads;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.storage.internal.KeyEdit;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.Keyspace.Family;
import dev.varve.storage.internal.TenantView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides which stored keys a backup or a move copies, and which of them are written last. */
final class BackupKeyFilter {
  /** These families are specific to one store, or are rebuilt from a {@link PartitionMetadata}. */
  private static final List<Family> NOT_COPIED =
      List.of(
          Family.FORMAT,
          Family.UNSETTLED,
          Family.PROBE,
          Family.JOURNAL,
          Family.TENANT,
          Family.CHORES,
          Family.JOB_RANGE,
          Family.HEAD);

  /**
   * A partition's entry in the tenant list and its ledger head. Writing them makes the partition
   * usable, once its other keys are in place.
   *
   * @param listing its entry in the list of tenants; empty for the system
   */
  record PartitionMetadata(Bytes listing, Bytes head) {
    /**
     * Clears the fence, except in a whole-store transfer for a tenant that had already moved away
     * by itself.
     */
    static PartitionMetadata of(Bytes listing, Bytes head, boolean wholeStore) {
      FenceState.Fence fence = FenceState.fromHead(head).fence();
      boolean gone = wholeStore && fence == FenceState.Fence.MOVED_ALONE;
      FenceState fenceState = gone ? FenceState.NONE.withFence(fence) : FenceState.NONE;
      return new PartitionMetadata(
          listing, LedgerHeads.withCopyId(fenceState.applyToHead(head), 0));
    }

    /** Null if there is no such tenant. */
    static @Nullable PartitionMetadata read(
        Snapshot snapshot, Partition partition, boolean wholeStore) {
      Bytes head = new TenantView(partition, snapshot).get(Keyspace.HEAD);
      Bytes listing =
          partition.equals(Partition.SYSTEM)
              ? Bytes.EMPTY
              : new TenantView(Partition.SYSTEM, snapshot).get(Keyspace.tenant(partition.name()));
      return head == null || listing == null ? null : of(listing, head, wholeStore);
    }
  }

  private BackupKeyFilter() {}

  static boolean isCopied(KeyEdit edit) {
    return NOT_COPIED.stream().noneMatch(family -> family.has(edit.space(), edit.key()));
  }

  /**
   * A row read checks that its table exists, but not the ledger head. So table keys are deferred
   * with the head until all other keys are in place.
   */
  static boolean isWrittenLast(KeyEdit edit) {
    return Family.TABLE.has(edit.space(), edit.key());
  }
}
