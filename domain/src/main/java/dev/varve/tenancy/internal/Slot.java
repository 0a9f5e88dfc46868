package dev.varve.tenancy.internal;

import dev.varve.encoding.internal.Bytes;

/** A key, or the start of some, in whichever partition it is used on. See {@link Keyspace}. */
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
