package dev.varve.storage.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Remembers what a function of a tenant's keys returned, with the keys and values that it read. A
 * tenant that has the same values gets the same result, so a result is never stale. One that
 * depends on a scan is not remembered. Not thread-safe.
 */
public final class ReadResultCache<T> {
  private static final int RESULTS = 8;

  private record KeyRead(Key key, @Nullable Bytes value) {
    boolean isSameIn(TenantView view) {
      Key own =
          key.partition().equals(Partition.SYSTEM)
              ? key
              : Key.of(view.partition, key.space(), key.bytes());
      return equals(of(key, view.snapshot.get(own)));
    }

    static KeyRead of(Key key, byte @Nullable [] value) {
      return new KeyRead(key, value == null ? null : Bytes.wrap(value));
    }
  }

  private record Remembered<R>(List<KeyRead> reads, R result) {}

  private final Function<TenantView, T> function;
  private final List<Remembered<T>> remembered = new ArrayList<>();

  /** The function must depend on nothing but the values that it reads. */
  public ReadResultCache(Function<TenantView, T> function) {
    this.function = function;
  }

  public T resultFor(TenantView view) {
    for (Remembered<T> earlier : remembered) {
      if (earlier.reads().stream().allMatch(read -> read.isSameIn(view))) {
        return earlier.result();
      }
    }
    ReadRecorder recorder = new ReadRecorder(view.snapshot);
    T result = function.apply(new TenantView(view.partition, recorder));
    if (!recorder.scanned && remembered.size() < RESULTS) {
      remembered.add(new Remembered<>(recorder.reads, result));
    }
    return result;
  }

  private static final class ReadRecorder implements Snapshot {
    private final Snapshot snapshot;
    private final List<KeyRead> reads = new ArrayList<>();
    private boolean scanned;

    ReadRecorder(Snapshot snapshot) {
      this.snapshot = snapshot;
    }

    @Override
    public List<byte @Nullable []> getAll(List<Key> keys) {
      List<byte @Nullable []> values = snapshot.getAll(keys);
      for (int i = 0; i < keys.size(); i++) {
        reads.add(KeyRead.of(keys.get(i), values.get(i)));
      }
      return values;
    }

    @Override
    public Batch scan(Scan scan) {
      scanned = true;
      return snapshot.scan(scan);
    }
  }
}
