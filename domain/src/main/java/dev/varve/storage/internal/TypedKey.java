package dev.varve.storage.internal;

import dev.varve.encoding.spi.Bytes;

/**
 * A key or key prefix together with its family. It names no partition: the view that it is used
 * with supplies that. {@link Keyspace} builds these keys.
 */
public record TypedKey(Keyspace.Family family, Bytes key) {
  public TypedKey plus(Bytes more) {
    return new TypedKey(family, key.plus(more));
  }

  /** Every key that starts with this one. */
  public KeySpan prefixSpan() {
    return new KeySpan(family, key, key.pastPrefix());
  }

  /** The keys from this one to {@code last}, both included. */
  public KeySpan through(TypedKey last) {
    return new KeySpan(family, key, last.key.plus(0xff));
  }
}
