package dev.varve.backup.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Transaction;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.TenantView;
import dev.varve.tenancy.internal.TenantWrite;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The mark of a partition that is being filled or erased, and is no tenant meanwhile. Every step of
 * that work checks the mark, so a process that has been replaced by a newer one can do no harm.
 */
public record Claim(Partition partition, Purpose purpose, long nonce) {
  /** Stored by name. */
  public enum Purpose {
    ARRIVING,
    DELETING
  }

  public static @Nullable Claim read(TenantView system, Partition partition) {
    Bytes stored = system.get(Keyspace.unsettled(partition.name()));
    return stored == null ? null : decode(partition, stored);
  }

  private static Claim decode(Partition partition, Bytes stored) {
    Unpacker in = Unpacker.sealed(stored.array(), "the mark of unfinished work");
    return new Claim(partition, in.named(Purpose.class), in.fixed());
  }

  /** The work that has begun in a store and not ended. */
  public static Stream<Claim> all(Site site) {
    return site.reader(Partition.SYSTEM)
        .walk(Keyspace.Family.UNSETTLED.all())
        .map(item -> decode(Keyspace.tenantIn(item.slot()), item.value()));
  }

  /** Sets the mark, and in the same transaction takes away all by which the partition is used. */
  public void take(TenantWrite system, TenantWrite keys) {
    system.put(slot(), new Packer().text(purpose.name()).fixed(nonce).sealed());
    system.delete(Keyspace.tenant(partition.name()));
    system.delete(Keyspace.chores(partition.name()));
    keys.delete(Keyspace.HEAD);
    keys.clear(Keyspace.Family.TABLE.all());
  }

  /** What stands in the way of using the name, and what to do about it. */
  public VarveException refusal(String what) {
    String name = partition.name();
    return Errors.cannot(
        ErrorCode.CONFLICT,
        what,
        (purpose == Purpose.DELETING ? "the deletion of " : "an import or a copy of ")
            + Landing.describe(partition)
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
    new TenantWrite(Partition.SYSTEM, transaction).delete(slot());
  }

  private Slot slot() {
    return Keyspace.unsettled(partition.name());
  }

  /**
   * Removes the tenant's keys in batches, and then the mark. It stops if the mark is no longer
   * this.
   */
  public void erase(Site site) {
    for (boolean more = true; more; ) {
      more =
          site.write(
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
        .anyMatch(space -> Site.removeBatch(transaction, Range.all(partition, space)));
  }
}
