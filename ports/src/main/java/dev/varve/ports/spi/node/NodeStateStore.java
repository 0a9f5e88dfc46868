package dev.varve.ports.spi.node;

import org.jspecify.annotations.Nullable;

/**
 * A key-value store for a node's own state, inside the application's SQLite file. Keys sort as
 * unsigned bytes, and values may have any size.
 */
public interface NodeStateStore {
  /** Receives each entry of a scan, and returns whether the scan should continue. */
  interface Visitor {
    boolean visit(byte[] key, byte[] value);
  }

  byte @Nullable [] get(byte[] key);

  void put(byte[] key, byte[] value);

  void delete(byte[] key);

  /**
   * Visits the keys from {@code from} up to, but not including, {@code to}. The visitor must not
   * write.
   */
  void scan(byte[] from, byte[] to, Visitor visitor);

  long count(byte[] from, byte[] to);

  void clear(byte[] from, byte[] to);
}
