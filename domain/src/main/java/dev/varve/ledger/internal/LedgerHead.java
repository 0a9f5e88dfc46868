package dev.varve.ledger.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.Ulid;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.UsageCounts;
import dev.varve.storage.internal.WritableTenantView;
import java.time.Instant;
import java.util.List;

/**
 * The stored state of a tenant's ledger that an append needs: its size, last hash and Merkle
 * frontier. It also holds the tenant's usage and fence state, since every write reads and saves the
 * head anyway.
 *
 * @param id the id of the first entry, which distinguishes this ledger from any other of the same
 *     name
 * @param expired the last entry that retention has removed
 * @param copyId drawn by the import or copy that brought the ledger to this store, or else 0. It
 *     tells a restored ledger, which may lack newer entries, from the one that it replaced.
 * @param format the {@link FormatVersion} that a Varve must know to use this partition
 */
public record LedgerHead(
    Ulid id,
    MerkleFrontier tree,
    Hash lastHash,
    Instant lastTime,
    long expired,
    UsageCounts usage,
    FenceState fenceState,
    long copyId,
    int format,
    ExpiredChange expiredChange) {
  public static final LedgerHead EMPTY =
      new LedgerHead(
          new Ulid(0, 0),
          MerkleFrontier.EMPTY,
          Hash.ZERO,
          Instant.EPOCH,
          0,
          UsageCounts.ZERO,
          FenceState.NONE,
          0,
          FormatVersion.FIRST,
          ExpiredChange.NONE);

  static Bytes stored(TenantView view) {
    view.requireTenant();
    return requireNonNull(view.get(Keyspace.HEAD));
  }

  public static LedgerHead read(TenantView view) {
    return decode(stored(view));
  }

  public static LedgerHead decode(Bytes stored) {
    ByteReader in = ByteReader.checksummed(stored.array(), "the ledger's head");
    Ulid id = new Ulid(in.fixed(), in.fixed());
    MerkleFrontier tree = MerkleFrontier.read(in);
    Hash lastHash = in.hash();
    Instant lastTime = in.time();
    long expired = in.count();
    UsageCounts usage = UsageCounts.read(in);
    int format = readFormat(in);
    ExpiredChange expiredChange =
        format == FormatVersion.FIRST
            ? ExpiredChange.NONE
            : new ExpiredChange(in.count(), in.signed());
    FenceState fenceState = FenceState.read(in);
    long copyId = in.hasMore() ? in.fixed() : 0;
    return new LedgerHead(
        id, tree, lastHash, lastTime, expired, usage, fenceState, copyId, format, expiredChange);
  }

  /**
   * Version 1 has the fence state here, which starts with 0 or 1. A later version first has its
   * number and a zero, which the first release takes for a fence with no name, and refuses.
   */
  private static int readFormat(ByteReader in) {
    if (in.peek() <= FormatVersion.FIRST) {
      return FormatVersion.FIRST;
    }
    int format = in.octet();
    if (format > FormatVersion.NEWEST) {
      throw Errors.cannot(
          ErrorCode.UNAVAILABLE, "read the ledger", FormatVersion.unknown(format), "Upgrade Varve");
    }
    in.octet();
    return format;
  }

  public byte[] encode() {
    ByteWriter out = tree.write(new ByteWriter().fixed(id.high()).fixed(id.low()));
    usage.write(out.hash(lastHash).time(lastTime).count(expired));
    if (format != FormatVersion.FIRST) {
      out.octet(format).octet(0).count(expiredChange.seq()).signed(expiredChange.eventAt());
    }
    fenceState.write(out);
    return (copyId == 0 ? out : out.fixed(copyId)).toChecksummedBytes();
  }

  public long size() {
    return tree.size();
  }

  /** The first line of this ledger's checkpoints. */
  String origin(String tenant) {
    return originPrefix(tenant) + id;
  }

  /**
   * The prefix of the origin of every ledger of a tenant with this name. The admin ledger has the
   * empty name.
   */
  static String originPrefix(String tenant) {
    return "varve/" + (tenant.isEmpty() ? "_admin" : tenant) + "/";
  }

  /** Stores the next entry with the tree nodes that it completes, and returns the head after it. */
  public LedgerHead append(WritableTenantView keys, StoredLedgerEntry entry, Instant time) {
    long seq = size() + 1;
    keys.append(Keyspace.ledger(seq), entry.encode());
    List<Hash> completed = tree.subtreesCompletedBy(entry.leaf());
    StoredMerkleTree.nodes(completed)
        .ifPresent(nodes -> keys.append(Keyspace.treeNodes(seq), nodes.array()));
    return withEntry(tree.plus(completed), entry.hash(), time);
  }

  LedgerHead withEntry(MerkleFrontier next, Hash entry, Instant time) {
    return new LedgerHead(
        id, next, entry, time, expired, usage, fenceState, copyId, format, expiredChange);
  }

  public LedgerHead withId(Ulid first) {
    return new LedgerHead(
        first, tree, lastHash, lastTime, expired, usage, fenceState, copyId, format, expiredChange);
  }

  LedgerHead expiredThrough(long seq) {
    return new LedgerHead(
        id, tree, lastHash, lastTime, seq, usage, fenceState, copyId, format, expiredChange);
  }

  LedgerHead withExpiredChange(ExpiredChange next) {
    return new LedgerHead(
        id, tree, lastHash, lastTime, expired, usage, fenceState, copyId, format, next);
  }

  public LedgerHead withUsage(UsageCounts next) {
    return new LedgerHead(
        id, tree, lastHash, lastTime, expired, next, fenceState, copyId, format, expiredChange);
  }

  public LedgerHead withFenceState(FenceState next) {
    return new LedgerHead(
        id, tree, lastHash, lastTime, expired, usage, next, copyId, format, expiredChange);
  }

  LedgerHead withCopyId(long next) {
    return new LedgerHead(
        id, tree, lastHash, lastTime, expired, usage, fenceState, next, format, expiredChange);
  }

  public LedgerHead withFormat(int next) {
    return new LedgerHead(
        id, tree, lastHash, lastTime, expired, usage, fenceState, copyId, next, expiredChange);
  }

  /** Whether both are heads of one ledger, and no import or copy came between them. */
  public boolean isSameCopyAs(LedgerHead other) {
    return id.equals(other.id) && copyId == other.copyId;
  }
}
