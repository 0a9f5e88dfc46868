package dev.varve.backup.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Transaction;
import dev.varve.storage.internal.WritableTenantView;
import java.util.Set;
import java.util.function.Function;

/**
 * Numbers the writes of one import or copy, to detect lost writes. Each write stores its number in
 * the claim's marker, and checks that the store still has the previous write. A failover that loses
 * writes therefore stops the work, which would otherwise activate a tenant that lacks keys.
 */
final class CountedWrites {
  private final BackupStore backupStore;
  private final PartitionClaim owner;
  private long done;

  CountedWrites(BackupStore backupStore, PartitionClaim owner) {
    this.backupStore = backupStore;
    this.owner = owner;
  }

  /**
   * Like {@link BackupStore#write}. The partitions include the system's, which holds the claim's
   * marker.
   */
  <T> T write(Set<Partition> partitions, Function<Transaction, T> work) {
    T result =
        backupStore.write(
            partitions,
            transaction -> {
              count(transaction);
              return work.apply(transaction);
            });
    done++;
    return result;
  }

  private void count(Transaction transaction) {
    // Without the marker, the work was taken over or has ended. Each step handles those cases
    // itself.
    if (owner.isHeldIn(transaction)) {
      WritableTenantView system = new WritableTenantView(Partition.SYSTEM, transaction);
      if (owner.writesDone(system) < done) {
        throw Errors.cannot(
            ErrorCode.CONFLICT,
            "fill " + PartitionLoader.describe(owner.partition()),
            "the store has lost a part that was already written, as after a failover",
            "Run it again");
      }
      owner.mark(system, done + 1);
    }
  }
}
