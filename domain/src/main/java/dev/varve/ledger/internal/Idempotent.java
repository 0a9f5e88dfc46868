package dev.varve.ledger.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Limits;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.Span;
import dev.varve.tenancy.internal.TenantWrite;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * Wraps a change so that it takes effect once for an idempotency key. Its result is stored in the
 * same commit as a receipt, which answers retries for 24 hours.
 *
 * <p>Receipt keys start with the day, so a live receipt is under today or yesterday. All older
 * receipts form one key range, which later writes delete in small batches.
 */
record Idempotent<T>(Hash key, Hash request, Receipt<T> receipt, Change<T> change, Instant asked)
    implements Change<T> {
  private static final Duration KEPT = Duration.ofHours(24);
  private static final int CLEARED_AT_ONCE = 256;

  @Override
  public T apply(Commit commit) {
    TenantWrite keys = commit.keys();
    long today = day(commit.now());
    for (Bytes stored :
        keys.getAll(List.of(Keyspace.receipt(today, key), Keyspace.receipt(today - 1, key)))) {
      Unpacker in =
          stored == null
              ? null
              : Unpacker.sealed(stored.array(), "the receipt of an idempotency key");
      if (in != null && in.time().plus(KEPT).isAfter(commit.now())) {
        if (!in.hash().equals(request)) {
          throw Errors.invalid(
              "use the idempotency key",
              "it was already used for a different request",
              "Send a new key with each new request");
        }
        return receipt.read(in);
      }
    }
    Slot slot = Keyspace.receipt(today, key);
    commit.receipt(slot);
    T result = change.apply(commit);
    Packer out = new Packer().time(commit.now()).hash(request);
    receipt.write(out, result);
    keys.put(slot, out.sealed());
    clearBefore(keys, today - 1);
    return result;
  }

  private static void clearBefore(TenantWrite keys, long day) {
    Bytes done = Bytes.of(new Packer().count(day));
    if (!done.equals(keys.get(Keyspace.RECEIPTS_CLEARED))) {
      Span old = Keyspace.Family.RECEIPT.all().before(Keyspace.receipt(day, Hash.ZERO).key());
      Found batch = keys.scan(old, false, CLEARED_AT_ONCE, Limits.MIB);
      keys.clear(batch.more() ? old.through(batch.lastKey()) : old);
      if (!batch.more()) {
        keys.put(Keyspace.RECEIPTS_CLEARED, done.array());
      }
    }
  }

  /** Counted from 1, so that there is always a yesterday. */
  private static long day(Instant time) {
    return 1 + Math.max(0, time.getEpochSecond()) / KEPT.toSeconds();
  }

  @Override
  public List<Slot> prefetch() {
    List<Slot> slots = new ArrayList<>(change.prefetch());
    slots.addAll(
        List.of(
            Keyspace.receipt(day(asked), key),
            Keyspace.receipt(day(asked) - 1, key),
            Keyspace.RECEIPTS_CLEARED));
    return slots;
  }

  @Override
  public long bytes() {
    return change.bytes();
  }

  @Override
  public Reach reach() {
    return change.reach();
  }
}
