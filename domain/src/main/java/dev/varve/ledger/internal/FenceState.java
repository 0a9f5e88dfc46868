package dev.varve.ledger.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.StoreLimits;
import dev.varve.ports.store.WriteBuffer;
import dev.varve.storage.internal.KeyEdit;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.WritableTenantView;
import java.time.Instant;

/**
 * Enforces what a move or an export requires of a tenant's writers: refuses writes (the fence), or
 * copies each commit into the export's journal. This state is stored in the ledger head, so a write
 * sees it without an extra read.
 *
 * @param exportId the id of the export whose journal gets a copy of each commit; 0 for none
 * @param leaseEnd when that export counts as dead, unless it renews its lease
 * @param journalLength how many commits its journal holds
 */
public record FenceState(Fence fence, long exportId, Instant leaseEnd, long journalLength) {
  public static final FenceState NONE = new FenceState(Fence.OPEN, 0, Instant.EPOCH, 0);

  /** The key in an exception's context that shows that a fence refused the write. */
  public static final String FENCED = "fenced";

  /**
   * The size limit for a write and its journal entry together, which leaves room for the ledger
   * head.
   */
  private static final long JOURNAL_ROOM = StoreLimits.WRITE_BYTES - 200_000;

  /** Whether writes are refused, and why. Stored by name. */
  public enum Fence {
    OPEN,
    MOVED_ALONE,
    MOVED_WITH_STORE
  }

  public static FenceState fromHead(Bytes head) {
    return LedgerHead.decode(head).fenceState();
  }

  /** The encoded head, with its fence state replaced by this one. */
  public Bytes applyToHead(Bytes head) {
    return Bytes.wrap(LedgerHead.decode(head).withFenceState(this).encode());
  }

  public FenceState withFence(Fence next) {
    return new FenceState(next, exportId, leaseEnd, journalLength);
  }

  /**
   * Starts journaling for an export, or renews the lease if the id is that of the current export.
   */
  public FenceState withJournal(long id, Instant deadline) {
    return new FenceState(fence, id, deadline, id == exportId ? journalLength : 0);
  }

  public FenceState withoutJournal() {
    return NONE.withFence(fence);
  }

  public void requireOpen(Partition partition) {
    if (fence != Fence.OPEN) {
      throw Errors.cannot(
              ErrorCode.UNAVAILABLE,
              "write",
              (fence == Fence.MOVED_ALONE ? "tenant " + partition.name() : "this store's data")
                  + " is moving, or has moved, to another store, and is read-only here",
              "Write to the new store, or call the move off with `varve store unfence"
                  + (fence == Fence.MOVED_ALONE
                      ? " " + CallerOption.TENANT.flag() + " " + partition.name()
                      : "")
                  + "`")
          .with(FENCED, true);
    }
  }

  /**
   * Copies a commit's changes into the journal. A write never fails because of an export: if the
   * copy does not fit or the lease has expired, journaling stops and the export fails instead.
   */
  public FenceState journal(WriteBuffer savepoint, Partition partition, Instant now) {
    ByteWriter out = new ByteWriter();
    KeyEdit.in(savepoint, partition).forEach(edit -> edit.write(out));
    if (now.isAfter(leaseEnd) || savepoint.size() + out.length() > JOURNAL_ROOM) {
      return withoutJournal();
    }
    new WritableTenantView(partition, savepoint)
        .append(Keyspace.journal(exportId, journalLength), out.toBytes());
    return new FenceState(fence, exportId, leaseEnd, journalLength + 1);
  }

  static FenceState read(ByteReader in) {
    return in.flag()
        ? new FenceState(in.named(Fence.class), in.fixed(), in.time(), in.count())
        : NONE;
  }

  ByteWriter write(ByteWriter out) {
    return equals(NONE)
        ? out.flag(false)
        : out.flag(true).text(fence.name()).fixed(exportId).time(leaseEnd).count(journalLength);
  }
}
