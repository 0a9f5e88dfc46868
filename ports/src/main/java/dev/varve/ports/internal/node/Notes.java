package dev.varve.ports.internal.node;

import org.jspecify.annotations.Nullable;

/** Varve's own state in a file: keys in unsigned order, with values of any size. */
public interface Notes {
  /** Hears of one key, and returns whether it wants the next. */
  interface Visitor {
    boolean visit(byte[] key, byte[] value);
  }

  byte @Nullable [] get(byte[] key);

  void put(byte[] key, byte[] value);

  void delete(byte[] key);

  /** Visits the keys from {@code from} up to, but not including, {@code to}. It must not write. */
  void scan(byte[] from, byte[] to, Visitor visitor);

  long count(byte[] from, byte[] to);

  void clear(byte[] from, byte[] to);
}
