package dev.varve.rollout.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TypedKey;
import org.jspecify.annotations.Nullable;

/**
 * The ordered key-value storage for parked events. Shares the transaction that writes the target's
 * rows.
 */
public interface QueueStorage {
  @Nullable Bytes get(TypedKey typedKey);

  /** The first items of the span: at most this many, and about a page's bytes. */
  ScanPage scan(KeySpan span, int maxItems);

  void put(TypedKey typedKey, byte[] value);

  void delete(TypedKey typedKey);
}
