package dev.varve.ledger.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.StoreLimits;
import dev.varve.ports.store.WriteBuffer;
import dev.varve.tenancy.internal.Edit;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.TenantWrite;
import java.time.Instant;

/**
 * What a move or an export requires of a tenant's writers: to refuse writes (the fence), or to copy
 * each commit into the export's journal. It is stored in the ledger head, so a write sees it
 * without an extra read.
 *
 * @param watch the id of the export whose journal gets a copy of each commit; 0 for none
 * @param until when that export counts as dead, unless it renews its lease
 * @param journaled how many commits its journal holds
 */
public record Hold(Fence fence, long watch, Instant until, long journaled) {
  public static final Hold NONE = new Hold(Fence.OPEN, 0, Instant.EPOCH, 0);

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

  public static Hold in(Bytes head) {
    return Head.decode(head).hold();
  }

  /** The encoded head, with its fence state replaced by this one. */
  public Bytes on(Bytes head) {
    return Bytes.wrap(Head.decode(head).withHold(this).encode());
  }

  public Hold fenced(Fence next) {
    return new Hold(next, watch, until, journaled);
  }

  /**
   * Starts journaling for an export, or renews the lease if the id is that of the current export.
   */
  public Hold watched(long id, Instant deadline) {
    return new Hold(fence, id, deadline, id == watch ? journaled : 0);
  }

  public Hold unwatched() {
    return NONE.fenced(fence);
  }

  public void requireOpen(Partition partition) {
    if (fence != Fence.OPEN) {
      throw Errors.cannot(
              ErrorCode.UNAVAILABLE,
              "write",
              (fence == Fence.MOVED_ALONE ? "tenant " + partition.name() : "this store's data")
                  + " is moving, or has moved, to another store, and is read-only here",
              "Write to the new store, or call the move off with `varve store unfence"
                  + (fence == Fence.MOVED_ALONE ? " --tenant " + partition.name() : "")
                  + "`")
          .with(FENCED, true);
    }
  }

  /**
   * Copies a commit's changes into the journal. A write never fails because of an export: if the
   * copy does not fit or the lease has expired, journaling stops and the export fails instead.
   */
  Hold journal(WriteBuffer savepoint, Partition partition, Instant now) {
    Packer out = new Packer();
    Edit.in(savepoint, partition).forEach(edit -> edit.write(out));
    if (now.isAfter(until) || savepoint.size() + out.length() > JOURNAL_ROOM) {
      return unwatched();
    }
    new TenantWrite(partition, savepoint).append(Keyspace.journal(watch, journaled), out.toBytes());
    return new Hold(fence, watch, until, journaled + 1);
  }

  static Hold read(Unpacker in) {
    return in.flag() ? new Hold(in.named(Fence.class), in.fixed(), in.time(), in.count()) : NONE;
  }

  Packer write(Packer out) {
    return equals(NONE)
        ? out.flag(false)
        : out.flag(true).text(fence.name()).fixed(watch).time(until).count(journaled);
  }
}
