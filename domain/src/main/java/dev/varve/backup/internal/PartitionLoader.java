package dev.varve.backup.internal;

import dev.varve.backup.internal.BackupKeyFilter.PartitionMetadata;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.internal.FormatVersion;
import dev.varve.ledger.internal.LedgerHeads;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Transaction;
import dev.varve.storage.internal.KeyEdit;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.WritableTenantView;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Loads keys into one partition of the target store, for an import or a copy. The partition cannot
 * be used from the time that it is claimed until {@link #activate}.
 */
final class PartitionLoader {
  private static final int TABLES_AT_ONCE = 50;

  private final BackupStore backupStore;
  private final PartitionClaim claim;
  private final CountedWrites writes;
  private final NavigableMap<Bytes, KeyEdit> deferred = new TreeMap<>();

  private PartitionLoader(BackupStore backupStore, PartitionClaim claim, CountedWrites writes) {
    this.writes = writes;
    this.backupStore = backupStore;
    this.claim = claim;
  }

  /** Throws to refuse a claim, inside the transaction that would make it. */
  interface ClaimPrecondition {
    /** {@code resuming} tells whether earlier work has already claimed the partition. */
    void check(Transaction transaction, boolean resuming);
  }

  /** Claims the partition, replacing any earlier claim, and returns its loader. */
  static PartitionLoader claim(
      BackupStore backupStore, Partition partition, ClaimPrecondition precondition) {
    PartitionClaim claim =
        new PartitionClaim(partition, PartitionClaim.Purpose.ARRIVING, backupStore.nonce());
    backupStore.change(
        BackupStore.withSharedKeys(claim.partitions(), partition),
        transaction -> {
          WritableTenantView system = new WritableTenantView(Partition.SYSTEM, transaction);
          precondition.check(transaction, PartitionClaim.read(system, partition) != null);
          claim.take(system, new WritableTenantView(partition, transaction));
        });
    return new PartitionLoader(backupStore, claim, new CountedWrites(backupStore, claim));
  }

  /** Claims a tenant of the store being loaded. Call it on the system partition's loader. */
  PartitionLoader claimTenant(Partition tenant) {
    return new PartitionLoader(backupStore, take(tenant, PartitionClaim.Purpose.ARRIVING), writes);
  }

  /** Deletes a tenant of the store being loaded. Call it on the system partition's loader. */
  void discardTenant(Partition tenant) {
    take(tenant, PartitionClaim.Purpose.DELETING).erase(backupStore);
  }

  private PartitionClaim take(Partition tenant, PartitionClaim.Purpose purpose) {
    PartitionClaim taken = new PartitionClaim(tenant, purpose, backupStore.nonce());
    return writes.write(
        taken.partitions(),
        transaction -> {
          requireHeld(transaction);
          taken.take(
              new WritableTenantView(Partition.SYSTEM, transaction),
              new WritableTenantView(tenant, transaction));
          return taken;
        });
  }

  /** One step of the work that changes the system partition. */
  void changeSystem(Consumer<WritableTenantView> work) {
    write(
        transaction -> {
          work.accept(new WritableTenantView(Partition.SYSTEM, transaction));
          return true;
        });
  }

  static String describe(Partition partition) {
    return partition.equals(Partition.SYSTEM) ? "the store" : "tenant " + partition.name();
  }

  BackupStore backupStore() {
    return backupStore;
  }

  Partition partition() {
    return claim.partition();
  }

  private void requireHeld(Snapshot snapshot) {
    if (!claim.isHeldIn(snapshot)) {
      throw claimLost();
    }
  }

  /** Forgets the deferred edits, before another pass over the source. */
  void clearDeferred() {
    deferred.clear();
  }

  /**
   * Runs one transaction, after checking that the claim is still held. The work must be safe to
   * repeat.
   */
  <T> T write(Function<Transaction, T> work) {
    return writes.write(
        claim.partitions(),
        transaction -> {
          requireHeld(transaction);
          return work.apply(transaction);
        });
  }

  /**
   * Defers an edit until {@link #activate} if its key must be written last, and returns whether it
   * did.
   */
  boolean deferIfWrittenLast(KeyEdit edit) {
    if (!BackupKeyFilter.isWrittenLast(edit)) {
      return false;
    }
    if (edit.kind() == KeyEdit.Kind.PUT) {
      deferred.put(edit.key(), edit);
    } else if (edit.kind() == KeyEdit.Kind.DELETE) {
      deferred.remove(edit.key());
    } else {
      deferred.subMap(edit.key(), edit.valueOrEnd()).clear();
    }
    return true;
  }

  void apply(List<KeyEdit> edits) {
    List<KeyEdit> now =
        edits.stream()
            .filter(BackupKeyFilter::isCopied)
            .filter(edit -> !deferIfWrittenLast(edit))
            .toList();
    write(transaction -> apply(transaction, now));
  }

  /** Returns whether there was anything to apply. */
  boolean apply(Transaction transaction, List<KeyEdit> edits) {
    Partition partition = partition();
    transaction.getAll(
        edits.stream()
            .filter(edit -> edit.space() == Space.LOG)
            .map(edit -> edit.keyIn(partition))
            .toList());
    for (KeyEdit edit : edits) {
      Key key = edit.keyIn(partition);
      byte[] rest = edit.valueOrEnd().array();
      if (edit.kind() == KeyEdit.Kind.REMOVE_RANGE) {
        BackupStore.remove(transaction, Range.of(partition, edit.space(), key.bytes(), rest));
      } else if (edit.kind() == KeyEdit.Kind.DELETE) {
        transaction.delete(key);
      } else if (edit.space() == Space.STATE) {
        transaction.put(key, rest);
      } else if (!Arrays.equals(transaction.get(key), rest)) {
        if (transaction.get(key) != null) {
          transaction.expire(BackupStore.through(key, key));
        }
        transaction.append(key, rest);
      }
    }
    return !edits.isEmpty();
  }

  /** Makes a tenant that arrives by itself usable, and gives the store that tenant's format. */
  void activate(PartitionMetadata metadata) {
    int format = LedgerHeads.format(metadata.head());
    activate(
        metadata,
        system -> {
          if (format > FormatVersion.FIRST) {
            FormatVersion.raiseStore(system, format);
          }
        });
  }

  /** Makes the partition usable. In that commit, {@code also} changes the system partition. */
  void activate(PartitionMetadata metadata, Consumer<WritableTenantView> also) {
    List<KeyEdit> tables = List.copyOf(deferred.values());
    for (int from = 0; from < tables.size(); from += TABLES_AT_ONCE) {
      List<KeyEdit> some = tables.subList(from, Math.min(tables.size(), from + TABLES_AT_ONCE));
      write(transaction -> apply(transaction, some));
    }
    writes.write(
        claim.partitions(),
        transaction -> {
          WritableTenantView keys = new WritableTenantView(partition(), transaction);
          if (claim.isHeldIn(transaction)) {
            WritableTenantView system = new WritableTenantView(Partition.SYSTEM, transaction);
            register(system, keys, metadata);
            also.accept(system);
            claim.release(transaction);
          } else if (keys.get(Keyspace.HEAD) == null) {
            // If the head exists, an earlier attempt committed and its reply was lost. Writers may
            // have continued since.
            throw claimLost();
          }
          return true;
        });
  }

  private void register(
      WritableTenantView system, WritableTenantView keys, PartitionMetadata metadata) {
    keys.put(Keyspace.HEAD, LedgerHeads.withCopyId(metadata.head(), claim.nonce()).array());
    if (!partition().equals(Partition.SYSTEM)) {
      system.put(Keyspace.tenant(partition().name()), metadata.listing().array());
    }
    if (!keys.isEmpty(Keyspace.Family.BACKFILL.all())
        || !keys.isEmpty(Keyspace.Family.GARBAGE.all())) {
      system.put(Keyspace.maintenanceMarker(partition().name()), new byte[0]);
    }
  }

  private VarveException claimLost() {
    return Errors.cannot(
        ErrorCode.CONFLICT,
        "fill " + describe(partition()),
        "another import, copy or deletion has taken it over",
        "Let that one finish");
  }
}
