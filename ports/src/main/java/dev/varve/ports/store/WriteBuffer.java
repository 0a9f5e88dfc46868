package dev.varve.ports.store;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Transaction} held in memory over a {@link Snapshot}. It gives every backend the same
 * limits and the same view of its own writes, and leaves the backend to commit the net result:
 * first {@link #removedRanges}, then {@link #deletes}, {@link #puts} and {@link #appends}.
 *
 * <p>A key is read from the snapshot at most once, so one {@link #getAll} serves as a prefetch.
 */
public final class WriteBuffer implements Transaction {
  /** Stands for "no value" in both maps, and is compared by identity. */
  private static final byte[] ABSENT = new byte[0];

  private final Snapshot base;
  private final Set<Partition> partitions;
  private final Map<Key, byte[]> read = new HashMap<>();
  private final NavigableMap<Key, byte[]> changed = new TreeMap<>();
  private final List<Range> removed = new ArrayList<>();
  private final Set<Key> shared = new HashSet<>();
  private long size;

  public WriteBuffer(Snapshot base, Set<Partition> partitions) {
    this.base = base;
    this.partitions = partitions;
  }

  @Override
  public List<byte @Nullable []> getAll(List<Key> keys) {
    List<Key> unread = new ArrayList<>();
    for (Key key : keys) {
      if (known(key) == null) {
        unread.add(key);
      }
    }
    if (!unread.isEmpty()) {
      List<byte @Nullable []> found = base.getAll(unread);
      for (int i = 0; i < unread.size(); i++) {
        read.put(unread.get(i), Objects.requireNonNullElse(found.get(i), ABSENT));
      }
    }
    List<byte @Nullable []> values = new ArrayList<>(keys.size());
    for (Key key : keys) {
      byte[] value = known(key);
      values.add(value == ABSENT ? null : value);
    }
    return values;
  }

  @Override
  public byte @Nullable [] get(Key key) {
    byte[] value = known(key);
    if (value == null) {
      value = Objects.requireNonNullElse(base.get(key), ABSENT);
      read.put(key, value);
    }
    return value == ABSENT ? null : value;
  }

  private byte @Nullable [] known(Key key) {
    byte[] value = changed.get(key);
    if (value != null) {
      return value;
    }
    return isRemoved(key) ? ABSENT : read.get(key);
  }

  private boolean isRemoved(Key key) {
    for (Range range : removed) {
      if (range.contains(key)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public Batch scan(Scan scan) {
    if (removed.isEmpty() && scan.range().within(changed).isEmpty()) {
      return base.scan(scan);
    }
    Batch result = scan.newBatch();
    Range rest = scan.range();
    while (true) {
      Batch stored = base.scan(new Scan(rest, scan.reverse(), scan.maxEntries(), scan.maxBytes()));
      NavigableMap<Key, byte[]> own = rest.within(changed);
      own = scan.reverse() ? own.descendingMap() : own;
      if (stored.isFull()) {
        Key last = stored.entries().get(stored.entries().size() - 1).key();
        own = own.headMap(last, true);
        rest = rest.past(last, scan.reverse());
      }
      merge(own, stored, result);
      if (result.isFull() || !stored.isFull()) {
        return result;
      }
    }
  }

  private void merge(NavigableMap<Key, byte[]> own, Batch stored, Batch result) {
    NavigableMap<Key, byte[]> merged = new TreeMap<>(own);
    for (Entry entry : stored.entries()) {
      if (!isRemoved(entry.key())) {
        merged.putIfAbsent(entry.key(), entry.value());
      }
    }
    merged.forEach(
        (key, value) -> {
          if (value != ABSENT && !result.isFull()) {
            result.add(new Entry(key, value));
          }
        });
  }

  @Override
  public void put(Key key, byte[] value) {
    change(key, Space.STATE, value);
  }

  @Override
  public void delete(Key key) {
    change(key, Space.STATE, ABSENT);
  }

  @Override
  public void append(Key key, byte[] value) {
    if (key.space() == Space.LOG && changed.containsKey(key)) {
      throw new StoreException.LogKeyExists(null);
    }
    change(key, Space.LOG, value);
  }

  @Override
  public void clear(Range range) {
    remove(range, Space.STATE);
  }

  @Override
  public void expire(Range range) {
    remove(range, Space.LOG);
  }

  @Override
  public Transaction shared() {
    return new SharedKeyView(this);
  }

  /** Changes a shared key. A null value deletes it. */
  void changeShared(Key key, Space space, byte @Nullable [] value) {
    if (!key.partition().equals(Partition.SYSTEM) || key.space() != space) {
      throw new IllegalArgumentException("This is no shared key in " + space + ": " + key);
    }
    set(key, value == null ? ABSENT : value);
    shared.add(key);
  }

  /** Whether the write has changed a {@linkplain #shared shared key}. */
  public boolean changesSharedKeys() {
    return !shared.isEmpty();
  }

  /** Whether the key was changed as a shared key. Another write may be appending the same one. */
  public boolean isShared(Key key) {
    return shared.contains(key);
  }

  private void change(Key key, Space space, byte[] value) {
    checkAllowed(key.partition(), key.space(), space);
    set(key, value);
  }

  private void set(Key key, byte[] value) {
    checkSize("key", key.stored().length, StoreLimits.KEY_BYTES);
    checkSize("value", value.length, StoreLimits.VALUE_BYTES);
    byte[] replaced = changed.get(key);
    grow(cost(key, value) - (replaced == null ? 0 : cost(key, replaced)));
    changed.put(key, value);
  }

  private void remove(Range range, Space space) {
    checkAllowed(range.partition(), range.space(), space);
    grow(range.storedFrom().length + range.storedTo().length + 2L * StoreLimits.CHANGE_OVERHEAD);
    NavigableMap<Key, byte[]> undone = range.within(changed);
    undone.forEach((key, value) -> size -= cost(key, value));
    undone.clear();
    removed.add(range);
  }

  private static long cost(Key key, byte[] value) {
    // FoundationDB sends a delete as a range, which spells the key twice.
    long rest =
        value == ABSENT ? key.stored().length + StoreLimits.CHANGE_OVERHEAD / 2 : value.length;
    return key.stored().length + rest + StoreLimits.CHANGE_OVERHEAD;
  }

  private void grow(long bytes) {
    long locks = (long) partitions.size() * StoreLimits.PARTITION_OVERHEAD;
    checkSize("transaction", locks + size + bytes, StoreLimits.WRITE_BYTES);
    size += bytes;
  }

  private void checkAllowed(Partition partition, Space actual, Space expected) {
    if (!partitions.contains(partition)) {
      throw new IllegalArgumentException("This write did not name " + partition);
    }
    if (actual != expected) {
      throw new IllegalArgumentException("This change is for " + expected + ", not " + actual);
    }
  }

  private static void checkSize(String what, long bytes, int limit) {
    if (bytes > limit) {
      throw new StoreException.TooLarge(
          "Cannot store a "
              + what
              + " of "
              + bytes
              + " bytes: the store's limit is "
              + limit
              + ".");
    }
  }

  /** What the changes so far count toward {@link StoreLimits#WRITE_BYTES}. */
  public long size() {
    return size;
  }

  /** Whether there is nothing to commit. */
  public boolean isEmpty() {
    return changed.isEmpty() && removed.isEmpty();
  }

  /** The ranges cleared from the state and expired from the log. */
  public List<Range> removedRanges() {
    return List.copyOf(removed);
  }

  /** The state keys to delete, in order. */
  public List<Key> deletes() {
    List<Key> keys = new ArrayList<>();
    changed.forEach(
        (key, value) -> {
          if (value == ABSENT) {
            keys.add(key);
          }
        });
    return keys;
  }

  /** The state entries to set, in order. */
  public List<Entry> puts() {
    return written(Space.STATE);
  }

  /** The log entries to add, in order. The backend must fail the write if one exists. */
  public List<Entry> appends() {
    return written(Space.LOG);
  }

  /** The appended keys that may exist: those that this write neither expired nor found absent. */
  public List<Key> uncheckedAppends() {
    return appends().stream()
        .map(Entry::key)
        .filter(key -> read.get(key) != ABSENT && !isRemoved(key))
        .toList();
  }

  private List<Entry> written(Space space) {
    List<Entry> entries = new ArrayList<>();
    changed.forEach(
        (key, value) -> {
          if (key.space() == space && value != ABSENT) {
            entries.add(new Entry(key, value));
          }
        });
    return entries;
  }

  /** Makes the same changes in another transaction, so that a buffer can serve as a savepoint. */
  public void applyTo(Transaction target) {
    // A shared log key goes the long way, which looks whether the target has it by now.
    if (target instanceof WriteBuffer buffer
        && shared.isEmpty()
        && buffer.isEmpty()
        && buffer.partitions.containsAll(partitions)) {
      // An empty tree takes a sorted map without comparing keys.
      buffer.grow(size);
      buffer.removed.addAll(removed);
      buffer.changed.putAll(changed);
      return;
    }
    for (Range range : removed) {
      if (range.space() == Space.LOG) {
        target.expire(range);
      } else {
        target.clear(range);
      }
    }
    changed.forEach(
        (key, value) -> {
          Transaction keys = isShared(key) ? target.shared() : target;
          if (value == ABSENT) {
            keys.delete(key);
          } else if (key.space() == Space.LOG) {
            keys.append(key, value);
          } else {
            keys.put(key, value);
          }
        });
  }
}
