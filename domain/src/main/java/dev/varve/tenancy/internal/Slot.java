package dev.varve.tenancy.internal;

import dev.varve.encoding.internal.Bytes;

/**
 * A key or key prefix together with its family. It names no partition: the view that it is used
 * with supplies that. {@link Keyspace} builds these keys.
 */
public record Slot(Keyspace.Family family, Bytes key) {
  public Slot plus(Bytes more) {
    return new Slot(family, key.plus(more));
  }

  /** Every key that starts with this one. */
  public Span below() {
    return new Span(family, key, key.pastPrefix());
  }

  /** The keys from this one to {@code last}, both included. */
  public Span through(Slot last) {
    return new Span(family, key, last.key.plus(0xff));
  }
}
