package dev.varve.backup.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Transaction;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.WritableTenantView;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A stored marker that reserves a partition while it is being loaded or erased; meanwhile the
 * partition is not a usable tenant. Every step of that work checks the marker, so a process that a
 * newer one has replaced can do no harm.
 */
public record PartitionClaim(Partition partition, Purpose purpose, long nonce) {
  private static final String MARK = "the mark of unfinished work";

  /** Stored by name. */
  public enum Purpose {
    ARRIVING,
    DELETING
  }

  public static @Nullable PartitionClaim read(TenantView system, Partition partition) {
    Bytes stored = system.get(Keyspace.partitionClaim(partition.name()));
    return stored == null ? null : decode(partition, stored);
  }

  private static PartitionClaim decode(Partition partition, Bytes stored) {
    return read(partition, ByteReader.checksummed(stored.array(), MARK));
  }

  private static PartitionClaim read(Partition partition, ByteReader in) {
    return new PartitionClaim(partition, in.named(Purpose.class), in.fixed());
  }

  /** The claims of all unfinished imports, copies and deletions in a store. */
  public static Stream<PartitionClaim> all(BackupStore backupStore) {
    return backupStore
        .reader(Partition.SYSTEM)
        .walk(Keyspace.Family.UNSETTLED.all())
        .map(item -> decode(Keyspace.tenantIn(item.typedKey()), item.value()));
  }

  /**
   * Stores the marker, and in the same transaction deletes the keys that make the partition usable.
   */
  public void take(WritableTenantView system, WritableTenantView keys) {
    mark(system, 0);
    system.delete(Keyspace.tenant(partition.name()));
    system.delete(Keyspace.maintenanceMarker(partition.name()));
    keys.delete(Keyspace.HEAD);
    keys.clear(Keyspace.Family.TABLE.all());
  }

  /** Stores the marker, with the number of {@link CountedWrites} that were made under it. */
  void mark(WritableTenantView system, long writesDone) {
    ByteWriter out = new ByteWriter().text(purpose.name()).fixed(nonce);
    system.put(markerKey(), (writesDone == 0 ? out : out.count(writesDone)).toChecksummedBytes());
  }

  /** The number of writes in the stored marker, which must exist. */
  long writesDone(TenantView system) {
    ByteReader in = ByteReader.checksummed(requireNonNull(system.get(markerKey())).array(), MARK);
    read(partition, in);
    return in.hasMore() ? in.count() : 0;
  }

  /**
   * The error for an attempt to use the claimed tenant's name. It says how to finish or discard the
   * work.
   */
  public VarveException refusal(String what) {
    String name = partition.name();
    return Errors.cannot(
        ErrorCode.CONFLICT,
        what,
        (purpose == Purpose.DELETING ? "the deletion of " : "an import or a copy of ")
            + PartitionLoader.describe(partition)
            + " has not finished",
        purpose == Purpose.DELETING
            ? "Finish it with `varve tenant delete " + name + "`"
            : "Run that again, or discard what it left with `varve tenant delete " + name + "`");
  }

  Set<Partition> partitions() {
    return Set.copyOf(List.of(partition, Partition.SYSTEM));
  }

  boolean isHeldIn(Snapshot snapshot) {
    return equals(read(new TenantView(Partition.SYSTEM, snapshot), partition));
  }

  void release(Transaction transaction) {
    new WritableTenantView(Partition.SYSTEM, transaction).delete(markerKey());
  }

  private TypedKey markerKey() {
    return Keyspace.partitionClaim(partition.name());
  }

  /**
   * Deletes the tenant's keys in batches, and then the marker. Stops if the claim has been replaced
   * or released.
   */
  public void erase(BackupStore backupStore) {
    for (boolean more = true; more; ) {
      more =
          backupStore.write(
              partitions(),
              transaction -> {
                if (!isHeldIn(transaction)) {
                  return false;
                }
                boolean left = eraseBatch(transaction);
                if (!left) {
                  release(transaction);
                }
                return left;
              });
    }
  }

  private boolean eraseBatch(Transaction transaction) {
    return Stream.of(Space.values())
        .anyMatch(space -> BackupStore.removeBatch(transaction, Range.all(partition, space)));
  }
}
