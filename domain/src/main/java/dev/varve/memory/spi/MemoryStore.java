package dev.varve.memory.spi;

import dev.varve.memory.internal.VersionedMap;
import dev.varve.ports.Time;
import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.StoreLimits;
import dev.varve.ports.store.Transaction;
import dev.varve.ports.store.WriteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An in-memory {@link Store} over a {@link VersionedMap}. Writes run one at a time, and reads never
 * wait for a write to finish.
 */
public final class MemoryStore implements Store {
  private final VersionedMap data;
  private final Time time;
  private volatile boolean closed;

  /** An empty store whose five-second limit runs on this clock. */
  public MemoryStore(Time time) {
    this(new VersionedMap(), time);
  }

  public MemoryStore(VersionedMap data, Time time) {
    this.data = data;
    this.time = time;
  }

  @Override
  public <T> T read(Function<Snapshot, T> work) {
    try (MemorySnapshot snapshot = new MemorySnapshot()) {
      return work.apply(snapshot);
    }
  }

  @Override
  public <T> T write(Set<Partition> partitions, Function<Transaction, T> work) {
    synchronized (data.writeLock) {
      try (MemorySnapshot snapshot = new MemorySnapshot()) {
        WriteBuffer buffer = new WriteBuffer(snapshot, partitions);
        T result = work.apply(buffer);
        snapshot.checkAge();
        data.commit(buffer);
        return result;
      }
    }
  }

  @Override
  public boolean hasSharedKeys() {
    return true;
  }

  @Override
  public void close() {
    closed = true;
  }

  private final class MemorySnapshot implements Snapshot, AutoCloseable {
    private final long started = time.nanos();
    private final long version;

    MemorySnapshot() {
      if (closed) {
        throw new StoreException.Unavailable("Cannot use the store: it is closed.", null);
      }
      version = data.pin();
    }

    @Override
    public List<byte @Nullable []> getAll(List<Key> keys) {
      checkAge();
      List<byte @Nullable []> values = new ArrayList<>(keys.size());
      keys.forEach(key -> values.add(data.get(key, version)));
      return values;
    }

    @Override
    public Batch scan(Scan scan) {
      checkAge();
      return data.scan(scan, version);
    }

    void checkAge() {
      if (time.nanos() - started > StoreLimits.LIFETIME.toNanos()) {
        throw new StoreException.TooOld(
            "Cannot go on with a transaction: it is older than five seconds.", null);
      }
    }

    @Override
    public void close() {
      data.unpin(version);
    }
  }
}
