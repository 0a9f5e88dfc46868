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
 * What a backup or a move asks of a tenant's writers. It rides on the head, so that a write learns
 * of it with no further read.
 *
 * @param watch the export for which each commit also goes into a journal; 0 for none
 * @param until when that export counts as dead, unless it asks again
 * @param journaled how many commits its journal holds
 */
public record Hold(Fence fence, long watch, Instant until, long journaled) {
  public static final Hold NONE = new Hold(Fence.OPEN, 0, Instant.EPOCH, 0);

  /** The name, in a refusal's context, that marks it as a fence's. */
  public static final String FENCED = "fenced";

  /** Leaves the savepoint room for its head. */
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

  /** The stored head, with this hold in place of its own. */
  public Bytes on(Bytes head) {
    return Bytes.wrap(Head.decode(head).withHold(this).encode());
  }

  public Hold fenced(Fence next) {
    return new Hold(next, watch, until, journaled);
  }

  /** Starts to watch, or goes on with the same watch for longer. */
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
   * Copies a commit's changes into the journal. A writer never fails for an export's sake: if there
   * is no room, or the export seems dead, the watch ends and it is the export that fails.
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
