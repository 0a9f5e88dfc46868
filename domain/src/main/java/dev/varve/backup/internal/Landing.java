package dev.varve.backup.internal;

import dev.varve.backup.internal.Cargo.Closing;
import dev.varve.encoding.internal.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
import dev.varve.ledger.internal.Heads;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Transaction;
import dev.varve.tenancy.internal.Edit;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.TenantWrite;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Loads keys into one partition of the target store, for an import or a copy. The partition cannot
 * be used from the time that it is claimed until {@link #open}.
 */
final class Landing {
  private static final int TABLES_AT_ONCE = 50;

  private final Site site;
  private final Claim claim;
  private final CountedWrites writes;
  private final NavigableMap<Bytes, Edit> heldBack = new TreeMap<>();

  private Landing(Site site, Claim claim, CountedWrites writes) {
    this.writes = writes;
    this.site = site;
    this.claim = claim;
  }

  /** Throws to refuse a claim, inside the transaction that would make it. */
  interface Guard {
    /** {@code resuming} tells whether earlier work has already claimed the partition. */
    void check(Transaction transaction, boolean resuming);
  }

  /** Claims the partition, replacing any earlier claim, and returns its loader. */
  static Landing claim(Site site, Partition partition, Guard guard) {
    Claim claim = new Claim(partition, Claim.Purpose.ARRIVING, site.nonce());
    site.change(
        claim.partitions(),
        transaction -> {
          TenantWrite system = new TenantWrite(Partition.SYSTEM, transaction);
          guard.check(transaction, Claim.read(system, partition) != null);
          claim.take(system, new TenantWrite(partition, transaction));
        });
    return new Landing(site, claim, new CountedWrites(site, claim));
  }

  /** Claims a tenant of the store being loaded. Call it on the system partition's loader. */
  Landing claimTenant(Partition tenant) {
    return new Landing(site, take(tenant, Claim.Purpose.ARRIVING), writes);
  }

  /** Deletes a tenant of the store being loaded. Call it on the system partition's loader. */
  void discardTenant(Partition tenant) {
    take(tenant, Claim.Purpose.DELETING).erase(site);
  }

  private Claim take(Partition tenant, Claim.Purpose purpose) {
    Claim taken = new Claim(tenant, purpose, site.nonce());
    return writes.write(
        taken.partitions(),
        transaction -> {
          requireHeld(transaction);
          taken.take(
              new TenantWrite(Partition.SYSTEM, transaction), new TenantWrite(tenant, transaction));
          return taken;
        });
  }

  /** One step of the work that changes the system partition. */
  void changeSystem(Consumer<TenantWrite> work) {
    write(
        transaction -> {
          work.accept(new TenantWrite(Partition.SYSTEM, transaction));
          return true;
        });
  }

  static String describe(Partition partition) {
    return partition.equals(Partition.SYSTEM) ? "the store" : "tenant " + partition.name();
  }

  Site site() {
    return site;
  }

  Partition partition() {
    return claim.partition();
  }

  private void requireHeld(Snapshot snapshot) {
    if (!claim.isHeldIn(snapshot)) {
      throw overtaken();
    }
  }

  /** Forgets the deferred edits, before another pass over the source. */
  void rewind() {
    heldBack.clear();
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
   * Defers an edit until {@link #open} if its key must be written last, and returns whether it did.
   */
  boolean holdsBack(Edit edit) {
    if (!Cargo.arrivesLast(edit)) {
      return false;
    }
    if (edit.kind() == Edit.Kind.PUT) {
      heldBack.put(edit.key(), edit);
    } else if (edit.kind() == Edit.Kind.DELETE) {
      heldBack.remove(edit.key());
    } else {
      heldBack.subMap(edit.key(), edit.rest()).clear();
    }
    return true;
  }

  void apply(List<Edit> edits) {
    List<Edit> now =
        edits.stream().filter(Cargo::travels).filter(edit -> !holdsBack(edit)).toList();
    write(transaction -> apply(transaction, now));
  }

  /** Returns whether there was anything to apply. */
  boolean apply(Transaction transaction, List<Edit> edits) {
    Partition partition = partition();
    transaction.getAll(
        edits.stream()
            .filter(edit -> edit.space() == Space.LOG)
            .map(edit -> edit.keyIn(partition))
            .toList());
    for (Edit edit : edits) {
      Key key = edit.keyIn(partition);
      byte[] rest = edit.rest().array();
      if (edit.kind() == Edit.Kind.REMOVE_RANGE) {
        Site.remove(transaction, Range.of(partition, edit.space(), key.bytes(), rest));
      } else if (edit.kind() == Edit.Kind.DELETE) {
        transaction.delete(key);
      } else if (edit.space() == Space.STATE) {
        transaction.put(key, rest);
      } else if (!Arrays.equals(transaction.get(key), rest)) {
        if (transaction.get(key) != null) {
          transaction.expire(Site.through(key, key));
        }
        transaction.append(key, rest);
      }
    }
    return !edits.isEmpty();
  }

  /** Makes the partition usable. */
  void open(Closing closing) {
    open(closing, keys -> {});
  }

  /** The same, with {@code also} in the last commit. */
  void open(Closing closing, Consumer<TenantWrite> also) {
    List<Edit> tables = List.copyOf(heldBack.values());
    for (int from = 0; from < tables.size(); from += TABLES_AT_ONCE) {
      List<Edit> some = tables.subList(from, Math.min(tables.size(), from + TABLES_AT_ONCE));
      write(transaction -> apply(transaction, some));
    }
    writes.write(
        claim.partitions(),
        transaction -> {
          TenantWrite keys = new TenantWrite(partition(), transaction);
          if (claim.isHeldIn(transaction)) {
            list(new TenantWrite(Partition.SYSTEM, transaction), keys, closing);
            also.accept(keys);
            claim.release(transaction);
          } else if (keys.get(Keyspace.HEAD) == null) {
            // If the head exists, an earlier attempt committed and its reply was lost. Writers may
            // have continued since.
            throw overtaken();
          }
          return true;
        });
  }

  private void list(TenantWrite system, TenantWrite keys, Closing closing) {
    keys.put(Keyspace.HEAD, Heads.withCopyId(closing.head(), claim.nonce()).array());
    if (!partition().equals(Partition.SYSTEM)) {
      system.put(Keyspace.tenant(partition().name()), closing.listing().array());
    }
    if (!keys.isEmpty(Keyspace.Family.BACKFILL.all())
        || !keys.isEmpty(Keyspace.Family.GARBAGE.all())) {
      system.put(Keyspace.chores(partition().name()), new byte[0]);
    }
  }

  private VarveException overtaken() {
    return Errors.cannot(
        ErrorCode.CONFLICT,
        "fill " + describe(partition()),
        "another import, copy or deletion has taken it over",
        "Let that one finish");
  }
}
