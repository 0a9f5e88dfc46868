package dev.varve.storage.internal;

import dev.varve.encoding.spi.Bytes;

/** The keys of one family from {@code from} up to, but not including, {@code to}. */
public record KeySpan(Keyspace.Family family, Bytes from, Bytes to) {
  /** The part that comes after this key. */
  public KeySpan after(Bytes key) {
    return new KeySpan(family, Bytes.max(from, key.plus(0xff)), to);
  }

  /** The part that comes before this key. */
  public KeySpan before(Bytes key) {
    return new KeySpan(family, from, Bytes.min(to, key));
  }

  /** The part up to this key, which is included. */
  public KeySpan through(Bytes key) {
    return before(key.plus(0xff));
  }

  public boolean isEmpty() {
    return from.compareTo(to) >= 0;
  }
}
