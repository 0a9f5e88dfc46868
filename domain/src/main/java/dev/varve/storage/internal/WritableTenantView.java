package dev.varve.storage.internal;

import dev.varve.encoding.spi.Bytes;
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
public final class WritableTenantView extends TenantView {
  private static final int PIECE_BYTES = StoreLimits.VALUE_BYTES - 1;

  private final Transaction transaction;
  private UsageCounts usageDelta = UsageCounts.ZERO;

  public WritableTenantView(Partition partition, Transaction transaction) {
    super(partition, transaction);
    this.transaction = transaction;
  }

  /** Sets a state key. A key of a large family is read first, so prefetch it. */
  public void put(TypedKey typedKey, byte[] value) {
    uncount(typedKey);
    deletePieces(typedKey);
    write(typedKey, value, transaction::put);
  }

  /** Sets a state key that cannot exist yet, and so reads nothing. */
  public void putNew(TypedKey typedKey, byte[] value) {
    write(typedKey, value, transaction::put);
  }

  /** Removes a state key. A key of a large family is read first, so prefetch it. */
  public void delete(TypedKey typedKey) {
    uncount(typedKey);
    deletePieces(typedKey);
    transaction.delete(key(partition, typedKey));
  }

  /** Adds a log key. */
  public void append(TypedKey typedKey, byte[] value) {
    write(typedKey, value, transaction::append);
  }

  /** Removes a span of state keys, which the caller has bounded. */
  public void clear(KeySpan span) {
    remove(span, transaction::clear);
  }

  /** Removes a span of log keys, which the caller has bounded. */
  public void expire(KeySpan span) {
    remove(span, transaction::expire);
  }

  /**
   * Rewrites a key with its current value, so that the store has a change to commit. The key is the
   * ledger head, or the format version while a store is being loaded.
   */
  public void touch() {
    for (TypedKey typedKey : List.of(Keyspace.HEAD, Keyspace.FORMAT)) {
      Bytes value = get(typedKey);
      if (value != null) {
        put(typedKey, value.array());
        return;
      }
    }
    delete(Keyspace.HEAD);
  }

  /** What the changes so far add to the tenant's usage. */
  public UsageCounts usageDelta() {
    return usageDelta;
  }

  /**
   * Adds usage that is not derived from keys, such as a table. Keys of the families that {@link
   * UsageCounts} covers are counted automatically.
   */
  public void count(long times, UsageCounts each) {
    usageDelta = usageDelta.plus(times, each);
  }

  private void uncount(TypedKey typedKey) {
    Bytes old = UsageCounts.covers(typedKey.family()) ? get(typedKey) : null;
    if (old != null) {
      count(-1, UsageCounts.of(typedKey, old.length()));
    }
  }

  private void write(TypedKey typedKey, byte[] value, BiConsumer<Key, byte[]> store) {
    if (UsageCounts.covers(typedKey.family())) {
      count(1, UsageCounts.of(typedKey, value.length));
    }
    if (!typedKey.family().large) {
      store.accept(key(partition, typedKey), value);
      return;
    }
    int further = Math.max(value.length - 1, 0) / PIECE_BYTES;
    byte[] first = new byte[1 + Math.min(value.length, PIECE_BYTES)];
    first[0] = (byte) further; // the limit on a whole write keeps this near 100 at most
    System.arraycopy(value, 0, first, 1, first.length - 1);
    store.accept(key(partition, typedKey), first);
    for (int piece = 1; piece <= further; piece++) {
      int from = piece * PIECE_BYTES;
      store.accept(
          pieceKey(typedKey, piece),
          Arrays.copyOfRange(value, from, Math.min(value.length, from + PIECE_BYTES)));
    }
  }

  private void deletePieces(TypedKey typedKey) {
    if (typedKey.family().large) {
      for (int piece = furtherPieces(typedKey, transaction.get(key(partition, typedKey)));
          piece > 0;
          piece--) {
        transaction.delete(pieceKey(typedKey, piece));
      }
    }
  }

  private void remove(KeySpan span, Consumer<Range> store) {
    if (UsageCounts.covers(span.family())) {
      for (ScanPage.Item item : scan(span, false, Integer.MAX_VALUE, Integer.MAX_VALUE).items()) {
        count(-1, UsageCounts.of(item.typedKey(), item.value().length()));
      }
    }
    store.accept(range(span, Bytes.EMPTY));
    if (span.family().large) {
      store.accept(range(span, Keyspace.PIECES));
    }
  }
}
