package dev.varve.backup.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.backup.internal.BackupKeyFilter.PartitionMetadata;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.VarveException;
import dev.varve.ledger.internal.FormatVersion;
import dev.varve.ledger.internal.LedgerHeads;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.storage.spi.TenantNames;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Loads a whole store, partition by partition, for an import or a copy. Until the load ends, the
 * target has no valid format version and cannot be opened.
 */
public final class StoreLoader {
  /** Stored instead of the format version while the load is in progress. */
  public static final String UNFINISHED = "unfinished";

  /** A new store's admin ledger has the default tenant's creation, and perhaps a key's. */
  private static final int UNUSED_ENTRIES = 2;

  private final BackupStore backupStore;
  private final PartitionLoader system;
  private final Set<Partition> activated = new HashSet<>(Set.of(Partition.SYSTEM));

  StoreLoader(BackupStore backupStore, boolean replace, Supplier<VarveException> notEmpty) {
    this.backupStore = backupStore;
    system =
        PartitionLoader.claim(
            backupStore,
            Partition.SYSTEM,
            (transaction, resuming) -> {
              if (!replace && !resuming && !isUnused(transaction)) {
                throw notEmpty.get();
              }
              WritableTenantView keys = new WritableTenantView(Partition.SYSTEM, transaction);
              keys.put(Keyspace.FORMAT, UNFINISHED.getBytes(UTF_8));
              // Jobs' progress describes the data that is about to be replaced.
              keys.clear(Keyspace.Family.JOB_RANGE.all());
            });
  }

  /**
   * Whether the store holds no user data. Opening a store creates the default tenant, so an empty
   * default tenant does not count.
   */
  static boolean isUnused(Snapshot snapshot) {
    TenantView system = new TenantView(Partition.SYSTEM, snapshot);
    return LedgerHeads.size(system.get(Keyspace.HEAD)) <= UNUSED_ENTRIES
        && system.scan(Keyspace.Family.TENANT.all(), false, 2, Integer.MAX_VALUE).items().stream()
            .allMatch(item -> isUnused(snapshot, Keyspace.tenantIn(item.typedKey())));
  }

  /**
   * Whether the store holds nothing, or only what opening it wrote. A store with a missing or
   * damaged ledger head is not new: it must remain possible to check it and to export what is left.
   */
  public static boolean isNew(BackupStore backupStore) {
    return backupStore.read(
        snapshot -> {
          TenantView system = new TenantView(Partition.SYSTEM, snapshot);
          TenantView first = new TenantView(TenantNames.partition(TenantNames.DEFAULT), snapshot);
          boolean opened = system.get(Keyspace.FORMAT) != null;
          try {
            return opened == (system.get(Keyspace.HEAD) != null)
                && opened == (first.get(Keyspace.HEAD) != null)
                && isUnused(snapshot);
          } catch (VarveException damaged) {
            return false;
          }
        });
  }

  static boolean isUnused(Snapshot snapshot, Partition tenant) {
    long entries = LedgerHeads.size(new TenantView(tenant, snapshot).get(Keyspace.HEAD));
    return entries <= (tenant.name().equals(TenantNames.DEFAULT) ? 1 : 0);
  }

  PartitionLoader claim(Partition partition) {
    return partition.equals(Partition.SYSTEM) ? system : system.claimTenant(partition);
  }

  /**
   * Makes a loaded tenant usable. The system partition comes last: activating it deletes the
   * tenants that were not loaded, and makes the whole store usable.
   */
  void activate(PartitionLoader loader, PartitionMetadata metadata) {
    if (activated.add(loader.partition())) {
      loader.activate(metadata, keys -> {});
      return;
    }
    Stream.concat(
            backupStore.tenants(), PartitionClaim.all(backupStore).map(PartitionClaim::partition))
        .filter(partition -> !activated.contains(partition))
        .toList()
        .forEach(system::discardTenant);
    Bytes version = FormatVersion.encode(LedgerHeads.format(metadata.head()));
    system.activate(metadata, keys -> keys.put(Keyspace.FORMAT, version.array()));
  }
}
