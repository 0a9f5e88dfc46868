package dev.varve.backup.internal;

import static java.util.Objects.requireNonNull;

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
 * A stored marker that reserves a partition while it is being loaded or erased; meanwhile the
 * partition is not a usable tenant. Every step of that work checks the marker, so a process that a
 * newer one has replaced can do no harm.
 */
public record Claim(Partition partition, Purpose purpose, long nonce) {
  private static final String MARK = "the mark of unfinished work";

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
    return read(partition, Unpacker.sealed(stored.array(), MARK));
  }

  private static Claim read(Partition partition, Unpacker in) {
    return new Claim(partition, in.named(Purpose.class), in.fixed());
  }

  /** The claims of all unfinished imports, copies and deletions in a store. */
  public static Stream<Claim> all(Site site) {
    return site.reader(Partition.SYSTEM)
        .walk(Keyspace.Family.UNSETTLED.all())
        .map(item -> decode(Keyspace.tenantIn(item.slot()), item.value()));
  }

  /**
   * Stores the marker, and in the same transaction deletes the keys that make the partition usable.
   */
  public void take(TenantWrite system, TenantWrite keys) {
    mark(system, 0);
    system.delete(Keyspace.tenant(partition.name()));
    system.delete(Keyspace.chores(partition.name()));
    keys.delete(Keyspace.HEAD);
    keys.clear(Keyspace.Family.TABLE.all());
  }

  /** Stores the marker, with the number of {@link CountedWrites} that were made under it. */
  void mark(TenantWrite system, long writesDone) {
    Packer out = new Packer().text(purpose.name()).fixed(nonce);
    system.put(slot(), (writesDone == 0 ? out : out.count(writesDone)).sealed());
  }

  /** The number of writes in the stored marker, which must exist. */
  long writesDone(TenantView system) {
    Unpacker in = Unpacker.sealed(requireNonNull(system.get(slot())).array(), MARK);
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
   * Deletes the tenant's keys in batches, and then the marker. Stops if the claim has been replaced
   * or released.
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
