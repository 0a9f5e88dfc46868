package dev.varve.rollout.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.Span;
import org.jspecify.annotations.Nullable;

/**
 * The ordered key-value storage for parked events. Shares the transaction that writes the target's
 * rows.
 */
public interface Shelf {
  @Nullable Bytes get(Slot slot);

  /** The first items of the span: at most this many, and about a page's bytes. */
  Found scan(Span span, int maxItems);

  void put(Slot slot, byte[] value);

  void delete(Slot slot);
}
