package dev.varve.commit.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.WritableTenantView;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Wraps a change so that it takes effect once for an idempotency key. Its result is stored in the
 * same commit as a receipt, which answers retries for 24 hours.
 *
 * <p>Receipt keys start with the day, so a live receipt is under today or yesterday. All older
 * receipts form one key range, which later writes delete in small batches.
 */
record IdempotentChange<T>(
    Hash key, Hash request, ReceiptCodec<T> receipt, TenantChange<T> change, Instant asked)
    implements TenantChange<T> {
  private static final Duration KEPT = Duration.ofHours(24);
  private static final int CLEARED_AT_ONCE = 256;
  private static final String STORED = "the receipt of an idempotency key";

  /** Stands in place of the request's hash in a receipt that was erased. */
  private static final Hash ERASED = Hash.ZERO;

  @Override
  public T apply(CommitContext commit) {
    WritableTenantView keys = commit.keys();
    long today = day(commit.now());
    ByteReader earlier = find(keys, key, commit.now());
    if (earlier != null) {
      return receipt.read(requireSame(request, earlier));
    }
    TypedKey typedKey = Keyspace.receipt(today, key);
    commit.receipt(typedKey);
    T result = change.apply(commit);
    ByteWriter out = new ByteWriter().time(commit.now()).hash(request);
    receipt.write(out, result);
    keys.put(typedKey, out.toChecksummedBytes());
    clearBefore(keys, today - 1);
    return result;
  }

  /** Reads past a receipt's request hash, which must be this one. */
  static ByteReader requireSame(Hash request, ByteReader receipt) {
    Hash first = receipt.hash();
    if (first.equals(ERASED)) {
      throw Errors.cannot(
          ErrorCode.ALREADY_EXISTS,
          "use the idempotency key",
          "its request has taken effect, and the result was erased with one of its rows",
          "Do not repeat that request");
    } else if (!first.equals(request)) {
      throw Errors.invalid(
          "use the idempotency key",
          "it was already used for a different request",
          "Send a new key with each new request");
    }
    return receipt;
  }

  /** The key's receipt, to be read from its request's hash on. Null if it has none any more. */
  static @Nullable ByteReader find(TenantView view, Hash key, Instant now) {
    long today = day(now);
    for (Bytes stored :
        view.getAll(List.of(Keyspace.receipt(today, key), Keyspace.receipt(today - 1, key)))) {
      if (stored != null) {
        ByteReader in = ByteReader.checksummed(stored.array(), STORED);
        if (in.time().plus(KEPT).isAfter(now)) {
          return in;
        }
      }
    }
    return null;
  }

  /**
   * Leaves only a receipt's time. Returns the bytes that it had, or 0 if it had nothing to erase.
   */
  static int erase(WritableTenantView keys, TypedKey receipt) {
    Bytes stored = keys.get(receipt);
    if (stored == null) {
      return 0;
    }
    Instant used = ByteReader.checksummed(stored.array(), STORED).time();
    Bytes erased = Bytes.wrap(new ByteWriter().time(used).hash(ERASED).toChecksummedBytes());
    keys.put(receipt, erased.array());
    return erased.equals(stored) ? 0 : stored.length();
  }

  private static void clearBefore(WritableTenantView keys, long day) {
    Bytes done = Bytes.of(new ByteWriter().count(day));
    if (!done.equals(keys.get(Keyspace.RECEIPTS_CLEARED))) {
      TypedKey firstKept = Keyspace.receipt(day, Hash.ZERO);
      KeySpan old = Keyspace.Family.RECEIPT.all().before(firstKept.key());
      ScanPage batch = keys.scan(old, false, CLEARED_AT_ONCE, VarveLimits.MIB);
      keys.clear(batch.more() ? old.through(batch.lastKey()) : old);
      if (!batch.more() && !ReceiptIndex.clearBefore(keys, firstKept)) {
        keys.put(Keyspace.RECEIPTS_CLEARED, done.array());
      }
    }
  }

  /** Counted from 1, so that there is always a yesterday. */
  private static long day(Instant time) {
    return 1 + Math.max(0, time.getEpochSecond()) / KEPT.toSeconds();
  }

  @Override
  public List<TypedKey> prefetch() {
    List<TypedKey> slots = new ArrayList<>(change.prefetch());
    slots.addAll(
        List.of(
            Keyspace.receipt(day(asked), key),
            Keyspace.receipt(day(asked) - 1, key),
            Keyspace.RECEIPTS_CLEARED));
    return slots;
  }

  @Override
  public List<TypedKey> prefetchShared() {
    return change.prefetchShared();
  }

  @Override
  public long bytes() {
    return change.bytes();
  }

  @Override
  public PartitionScope partitionScope() {
    return change.partitionScope();
  }
}
