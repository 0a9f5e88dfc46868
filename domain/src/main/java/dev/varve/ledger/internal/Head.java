package dev.varve.ledger.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Ulid;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Tally;
import dev.varve.tenancy.internal.TenantView;
import java.time.Instant;

/**
 * The stored state of a tenant's ledger that an append needs: its size, last hash and Merkle
 * frontier. It also holds the tenant's usage and fence state, since every write reads and saves the
 * head anyway.
 *
 * @param id the id of the first entry, which distinguishes this ledger from any other of the same name
 * @param expired the last entry that retention has removed
 * @param copyId drawn by the import or copy that brought the ledger to this store, or else 0. It
 *     tells a restored ledger, which may lack newer entries, from the one that it replaced.
 */
record Head(
    Ulid id,
    Frontier tree,
    Hash lastHash,
    Instant lastTime,
    long expired,
    Tally usage,
    Hold hold,
    long copyId) {
  static final Head EMPTY =
      new Head(
          new Ulid(0, 0), Frontier.EMPTY, Hash.ZERO, Instant.EPOCH, 0, Tally.ZERO, Hold.NONE, 0);

  static Bytes stored(TenantView view) {
    view.requireTenant();
    return requireNonNull(view.get(Keyspace.HEAD));
  }

  static Head read(TenantView view) {
    return decode(stored(view));
  }

  static Head decode(Bytes stored) {
    Unpacker in = Unpacker.sealed(stored.array(), "the ledger's head");
    return new Head(
        new Ulid(in.fixed(), in.fixed()),
        Frontier.read(in),
        in.hash(),
        in.time(),
        in.count(),
        Tally.read(in),
        Hold.read(in),
        in.hasMore() ? in.fixed() : 0);
  }

  byte[] encode() {
    Packer out = tree.write(new Packer().fixed(id.high()).fixed(id.low()));
    hold.write(usage.write(out.hash(lastHash).time(lastTime).count(expired)));
    return (copyId == 0 ? out : out.fixed(copyId)).sealed();
  }

  long size() {
    return tree.size();
  }

  /** The first line of this ledger's checkpoints. */
  String origin(String tenant) {
    return origins(tenant) + id;
  }

  /**
   * The prefix of the origin of every ledger of a tenant with this name. The admin ledger has the
   * empty name.
   */
  static String origins(String tenant) {
    return "varve/" + (tenant.isEmpty() ? "_admin" : tenant) + "/";
  }

  Head grown(Frontier next, Hash entry, Instant time) {
    return new Head(id, next, entry, time, expired, usage, hold, copyId);
  }

  Head named(Ulid first) {
    return new Head(first, tree, lastHash, lastTime, expired, usage, hold, copyId);
  }

  Head expiredThrough(long seq) {
    return new Head(id, tree, lastHash, lastTime, seq, usage, hold, copyId);
  }

  Head withUsage(Tally next) {
    return new Head(id, tree, lastHash, lastTime, expired, next, hold, copyId);
  }

  Head withHold(Hold next) {
    return new Head(id, tree, lastHash, lastTime, expired, usage, next, copyId);
  }

  Head withCopyId(long next) {
    return new Head(id, tree, lastHash, lastTime, expired, usage, hold, next);
  }

  /** Whether both are heads of one ledger, and no import or copy came between them. */
  boolean isSameCopyAs(Head other) {
    return id.equals(other.id) && copyId == other.copyId;
  }
}
