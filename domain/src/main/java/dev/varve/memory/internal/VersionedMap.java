package dev.varve.memory.internal;

import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.WriteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/** A sorted map that keeps a key's older values for as long as a reader may want them. */
public final class VersionedMap {
  /** Held from the start of a write to its commit. */
  public final Object writeLock = new Object();

  private final NavigableMap<Key, Value> values = new ConcurrentSkipListMap<>();
  private final NavigableMap<Long, Integer> readers = new TreeMap<>();
  private final Deque<Changed> toPrune = new ArrayDeque<>();
  private long newest;

  private static final class Value {
    final long version;
    final byte @Nullable [] bytes;
    volatile @Nullable Value older;

    Value(long version, byte @Nullable [] bytes, @Nullable Value older) {
      this.version = version;
      this.bytes = bytes;
      this.older = older;
    }
  }

  private record Changed(Key key, Value value) {}

  public synchronized long pin() {
    readers.merge(newest, 1, Integer::sum);
    return newest;
  }

  public synchronized void unpin(long version) {
    readers.computeIfPresent(version, (pinned, count) -> count == 1 ? null : count - 1);
    long oldestWanted = readers.isEmpty() ? newest : readers.firstKey();
    while (!toPrune.isEmpty() && toPrune.getFirst().value.version <= oldestWanted) {
      Changed changed = toPrune.removeFirst();
      changed.value.older = null;
      if (changed.value.bytes == null) {
        values.remove(changed.key, changed.value);
      }
    }
  }

  public byte @Nullable [] get(Key key, long version) {
    return visible(values.get(key), version);
  }

  public Batch scan(Scan scan, long version) {
    NavigableMap<Key, Value> range = scan.range().within(values);
    Batch batch = scan.newBatch();
    for (Map.Entry<Key, Value> entry :
        (scan.reverse() ? range.descendingMap() : range).entrySet()) {
      byte[] bytes = visible(entry.getValue(), version);
      if (bytes != null) {
        batch.add(new Entry(entry.getKey(), bytes));
        if (batch.isFull()) {
          break;
        }
      }
    }
    return batch;
  }

  private static byte @Nullable [] visible(@Nullable Value latest, long version) {
    Value value = latest;
    while (value != null && value.version > version) {
      value = value.older;
    }
    return value == null ? null : value.bytes;
  }

  public synchronized void commit(WriteBuffer buffer) {
    List<Range> removed = buffer.removedRanges();
    List<Entry> appends = buffer.appends();
    for (Entry entry : appends) {
      if (get(entry.key(), newest) != null
          && !buffer.isShared(entry.key())
          && removed.stream().noneMatch(range -> range.contains(entry.key()))) {
        throw new StoreException.LogKeyExists(null);
      }
    }
    newest++;
    removed.forEach(range -> range.within(values).keySet().forEach(key -> set(key, null)));
    buffer.deletes().forEach(key -> set(key, null));
    buffer.puts().forEach(entry -> set(entry.key(), entry.value()));
    appends.forEach(entry -> set(entry.key(), entry.value()));
  }

  private void set(Key key, byte @Nullable [] bytes) {
    Value value = new Value(newest, bytes, values.get(key));
    values.put(key, value);
    toPrune.addLast(new Changed(key, value));
  }
}
