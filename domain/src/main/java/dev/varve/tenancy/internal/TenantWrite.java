package dev.varve.tenancy.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.StoreLimits;
import dev.varve.ports.store.Transaction;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Reads and writes one partition in one transaction. It splits values that are too large for the
 * store, and tracks how the writes change the tenant's usage.
 */
public final class TenantWrite extends TenantView {
  private static final int PIECE_BYTES = StoreLimits.VALUE_BYTES - 1;

  private final Transaction transaction;
  private Tally growth = Tally.ZERO;

  public TenantWrite(Partition partition, Transaction transaction) {
    super(partition, transaction);
    this.transaction = transaction;
  }

  /** Sets a state key. A key of a large family is read first, so prefetch it. */
  public void put(Slot slot, byte[] value) {
    uncount(slot);
    deletePieces(slot);
    write(slot, value, transaction::put);
  }

  /** Removes a state key. A key of a large family is read first, so prefetch it. */
  public void delete(Slot slot) {
    uncount(slot);
    deletePieces(slot);
    transaction.delete(key(partition, slot));
  }

  /** Adds a log key. */
  public void append(Slot slot, byte[] value) {
    write(slot, value, transaction::append);
  }

  /** Removes a span of state keys, which the caller has bounded. */
  public void clear(Span span) {
    remove(span, transaction::clear);
  }

  /** Removes a span of log keys, which the caller has bounded. */
  public void expire(Span span) {
    remove(span, transaction::expire);
  }

  /**
   * Rewrites a key with its current value, so that the store has a change to commit. The key is the
   * ledger head, or the format version while a store is being loaded.
   */
  public void touch() {
    for (Slot slot : List.of(Keyspace.HEAD, Keyspace.FORMAT)) {
      Bytes value = get(slot);
      if (value != null) {
        put(slot, value.array());
        return;
      }
    }
    delete(Keyspace.HEAD);
  }

  /** What the changes so far add to the tenant's usage. */
  public Tally growth() {
    return growth;
  }

  /**
   * Adds usage that is not derived from keys, such as a table. Keys of the families that {@link
   * Tally} covers are counted automatically.
   */
  public void count(long times, Tally each) {
    growth = growth.plus(times, each);
  }

  private void uncount(Slot slot) {
    Bytes old = Tally.covers(slot.family()) ? get(slot) : null;
    if (old != null) {
      count(-1, Tally.of(slot, old.length()));
    }
  }

  private void write(Slot slot, byte[] value, BiConsumer<Key, byte[]> store) {
    if (Tally.covers(slot.family())) {
      count(1, Tally.of(slot, value.length));
    }
    if (!slot.family().large) {
      store.accept(key(partition, slot), value);
      return;
    }
    int further = Math.max(value.length - 1, 0) / PIECE_BYTES;
    byte[] first = new byte[1 + Math.min(value.length, PIECE_BYTES)];
    first[0] = (byte) further; // the limit on a whole write keeps this near 100 at most
    System.arraycopy(value, 0, first, 1, first.length - 1);
    store.accept(key(partition, slot), first);
    for (int piece = 1; piece <= further; piece++) {
      int from = piece * PIECE_BYTES;
      store.accept(
          pieceKey(slot, piece),
          Arrays.copyOfRange(value, from, Math.min(value.length, from + PIECE_BYTES)));
    }
  }

  private void deletePieces(Slot slot) {
    if (slot.family().large) {
      for (int piece = furtherPieces(slot, transaction.get(key(partition, slot)));
          piece > 0;
          piece--) {
        transaction.delete(pieceKey(slot, piece));
      }
    }
  }

  private void remove(Span span, Consumer<Range> store) {
    if (Tally.covers(span.family())) {
      for (Found.Item item : scan(span, false, Integer.MAX_VALUE, Integer.MAX_VALUE).items()) {
        count(-1, Tally.of(item.slot(), item.value().length()));
      }
    }
    store.accept(range(span, Bytes.EMPTY));
    if (span.family().large) {
      store.accept(range(span, Keyspace.PIECES));
    }
  }
}
