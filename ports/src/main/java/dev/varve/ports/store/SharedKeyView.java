package dev.varve.ports.store;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@link Transaction#shared} view of a {@link WriteBuffer}. */
record SharedKeyView(WriteBuffer buffer) implements Transaction {
  @Override
  public List<byte @Nullable []> getAll(List<Key> keys) {
    return buffer.getAll(keys);
  }

  @Override
  public Batch scan(Scan scan) {
    return buffer.scan(scan);
  }

  @Override
  public void put(Key key, byte[] value) {
    buffer.changeShared(key, Space.STATE, value);
  }

  @Override
  public void delete(Key key) {
    buffer.changeShared(key, Space.STATE, null);
  }

  @Override
  public void append(Key key, byte[] value) {
    if (buffer.get(key) == null) {
      buffer.changeShared(key, Space.LOG, value);
    }
  }

  @Override
  public void clear(Range range) {
    throw new IllegalArgumentException("Shared keys are deleted one by one");
  }

  @Override
  public void expire(Range range) {
    throw new IllegalArgumentException("Shared log keys do not expire");
  }
}
