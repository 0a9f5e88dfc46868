package dev.varve.backup.internal;

import dev.varve.backup.internal.BackupKeyFilter.PartitionMetadata;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.internal.FenceState;
import dev.varve.ledger.internal.FenceState.Fence;
import dev.varve.ledger.internal.LedgerHeads;
import dev.varve.ports.store.Partition;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.spi.TenantNames;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Moves a store or a tenant to another store. A first pass copies while writes continue. Then the
 * source is fenced (made read-only), and a second pass copies what changed and compares every key.
 * Only then does the target become usable.
 */
public final class StoreMover {
  private final BackupStore source;
  private final BackupStore target;
  private final boolean replace;
  private final TransferMeter meter;

  public StoreMover(BackupStore source, BackupStore target, boolean replace, TransferMeter meter) {
    this.source = source;
    this.target = target;
    this.replace = replace;
    this.meter = meter;
  }

  public void store() {
    requireTwoStores();
    if (isAlreadyMoved(Partition.SYSTEM)) {
      return;
    }
    if (replace) {
      requireReplaceable();
    }
    StoreLoader loader =
        new StoreLoader(target, replace, () -> occupied("the target store is not empty"));
    partitions()
        .forEach(
            each ->
                new PartitionSynchronizer(source, loader.claim(each))
                    .run(false, meter.progressOnly()));
    // Fence the system partition first, so that the list of tenants cannot change.
    WriteFences.raise(source, Partition.SYSTEM, Fence.MOVED_WITH_STORE);
    source.tenants().forEach(each -> WriteFences.raise(source, each, Fence.MOVED_WITH_STORE));
    partitions()
        .forEach(
            each -> {
              PartitionLoader partitionLoader = loader.claim(each);
              loader.activate(partitionLoader, finish(partitionLoader, true));
            });
  }

  public void tenant(Partition tenant) {
    if (source.head(tenant) == null) {
      throw TenantNames.unknown(tenant);
    }
    requireTwoStores();
    if (isAlreadyMoved(tenant)) {
      return;
    }
    if (replace) {
      if (source.read(snapshot -> StoreLoader.isUnused(snapshot, tenant))) {
        throw nothingToCopy();
      }
      requireNotOnlyInTarget(tenant);
    }
    PartitionLoader.ClaimPrecondition precondition =
        (transaction, resuming) -> {
          if (!replace) {
            WriteFences.requireOpenStore(transaction);
            if (!StoreLoader.isUnused(transaction, tenant)) {
              throw occupied("the target has a tenant " + tenant.name() + " that is not empty");
            }
          }
        };
    PartitionLoader partitionLoader = PartitionLoader.claim(target, tenant, precondition);
    new PartitionSynchronizer(source, partitionLoader).run(false, meter.progressOnly());
    WriteFences.raise(source, tenant, Fence.MOVED_ALONE);
    PartitionMetadata metadata = finish(partitionLoader, false);
    TenantDependencies.schemas(source, tenant)
        .forEach(schema -> TenantDependencies.addSchema(partitionLoader, schema));
    TenantDependencies.keys(source)
        .ifPresent(keys -> TenantDependencies.addKeys(partitionLoader, keys));
    partitionLoader.activate(metadata);
  }

  /** The source's partitions, with the system partition last. */
  private Stream<Partition> partitions() {
    return Stream.concat(source.tenants(), Stream.of(Partition.SYSTEM));
  }

  private PartitionMetadata finish(PartitionLoader partitionLoader, boolean wholeStore) {
    Partition partition = partitionLoader.partition();
    Supplier<Optional<PartitionMetadata>> closing =
        () ->
            source.read(
                snapshot ->
                    Optional.ofNullable(PartitionMetadata.read(snapshot, partition, wholeStore)));
    Optional<PartitionMetadata> before = closing.get();
    new PartitionSynchronizer(source, partitionLoader).run(true, meter);
    if (before.isEmpty()
        || source.fence(partition) == Fence.OPEN
        || !before.equals(closing.get())) {
      throw Errors.cannot(
          ErrorCode.CONFLICT,
          "copy " + PartitionLoader.describe(partition),
          "it was deleted or unfenced meanwhile",
          "Copy again");
    }
    if (!partition.equals(Partition.SYSTEM)) {
      meter.tenant();
    }
    return before.get();
  }

  /**
   * Whether this same move has already finished. Repeating it would undo the target's later writes.
   */
  private boolean isAlreadyMoved(Partition partition) {
    Bytes old = source.head(partition);
    Bytes moved = target.head(partition);
    return old != null
        && moved != null
        && FenceState.fromHead(old).fence() != Fence.OPEN
        && FenceState.fromHead(moved).fence() == Fence.OPEN
        && LedgerHeads.continues(moved, old);
  }

  private void requireReplaceable() {
    if (source.read(StoreLoader::isUnused)) {
      throw nothingToCopy();
    }
    // What an unfinished target holds has passed this check, or came from the earlier attempt.
    if (PartitionClaim.all(target).noneMatch(claim -> claim.partition().equals(Partition.SYSTEM))) {
      target.tenants().forEach(this::requireNotOnlyInTarget);
    }
  }

  /** Once tenants have moved one at a time, either store may hold the only live copy of some. */
  private void requireNotOnlyInTarget(Partition tenant) {
    if (isLive(target, tenant) && !isLive(source, tenant)) {
      String name = tenant.name();
      throw Errors.cannot(
          ErrorCode.CONFLICT,
          "replace the target",
          "tenant " + name + " is in use there and not in the source, so its data would be lost",
          spelling ->
              "Copy the tenants that should move with "
                  + CallerOption.TENANT.in(spelling)
                  + ", or first run `varve tenant delete "
                  + name
                  + "` on the target");
    }
  }

  private static boolean isLive(BackupStore backupStore, Partition tenant) {
    return backupStore.fence(tenant) == Fence.OPEN
        && !backupStore.read(snapshot -> StoreLoader.isUnused(snapshot, tenant));
  }

  /** Two URLs can name one store, and replacing that with itself would destroy it. */
  private void requireTwoStores() {
    TypedKey probe = Keyspace.probe(target.nonce());
    target.changeSystem(system -> system.put(probe, new byte[0]));
    boolean same = source.reader(Partition.SYSTEM).get(probe) != null;
    target.changeSystem(system -> system.delete(probe));
    if (same) {
      throw Errors.invalid(
          "copy the store",
          "the target is the source itself",
          spelling -> "Give another " + CallerOption.TO.in(spelling));
    }
  }

  private static VarveException occupied(String why) {
    return Errors.cannot(
        ErrorCode.ALREADY_EXISTS,
        "copy",
        why,
        spelling ->
            "Choose another, or pass " + CallerOption.REPLACE.in(spelling) + " to overwrite it");
  }

  private static VarveException nothingToCopy() {
    return Errors.invalid(
        "replace the target",
        "the source is empty",
        spelling ->
            "Check "
                + CallerOption.STORE.in(spelling)
                + " and "
                + CallerOption.TENANT.in(spelling));
  }
}
