package dev.varve.tenancy.internal;

import dev.varve.encoding.internal.Bytes;

/** The keys of one family from {@code from} up to, but not including, {@code to}. */
public record Span(Keyspace.Family family, Bytes from, Bytes to) {
  /** The part that comes after this key. */
  public Span after(Bytes key) {
    return new Span(family, Bytes.max(from, key.plus(0xff)), to);
  }

  /** The part that comes before this key. */
  public Span before(Bytes key) {
    return new Span(family, from, Bytes.min(to, key));
  }

  /** The part up to this key, which is included. */
  public Span through(Bytes key) {
    return before(key.plus(0xff));
  }

  public boolean isEmpty() {
    return from.compareTo(to) >= 0;
  }
}
