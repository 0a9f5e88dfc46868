package dev.varve.conformance.internal.concurrency;

import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Transaction;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes a counter under one store key, for concurrency checks. An absent key counts as
 * 0.
 */
record StoredCounter(Key key) {
  static StoredCounter in(Partition partition, int id) {
    return new StoredCounter(Key.of(partition, Space.STATE, bytes(id)));
  }

  static byte[] bytes(long number) {
    return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
  }

  long get(Snapshot snapshot) {
    return number(snapshot.get(key));
  }

  static long number(byte @Nullable [] value) {
    return value == null ? 0 : ByteBuffer.wrap(value).getLong();
  }

  void set(Transaction tx, long number) {
    tx.put(key, bytes(number));
  }
}
