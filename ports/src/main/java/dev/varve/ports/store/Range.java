package dev.varve.ports.store;

import java.util.Arrays;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/**
 * A range of keys in one space of one partition. The lower bound is inclusive, and the upper bound
 * exclusive.
 */
public final class Range {
  private final Key from;
  private final Key to;

  private Range(Key from, Key to) {
    this.from = from;
    this.to = to.compareTo(from) < 0 ? from : to;
  }

  /** The range is empty unless {@code from < to}. A null {@code to} is the partition's end. */
  public static Range of(Partition partition, Space space, byte[] from, byte @Nullable [] to) {
    byte[] end = to == null ? partition.end() : partition.stored(to);
    return new Range(Key.of(partition, space, from), new Key(partition, space, end));
  }

  /** Every key in one space of a partition. */
  public static Range all(Partition partition, Space space) {
    return of(partition, space, new byte[0], null);
  }

  public Partition partition() {
    return from.partition();
  }

  public Space space() {
    return from.space();
  }

  /** The inclusive lower bound, as a backend stores keys. */
  public byte[] storedFrom() {
    return from.stored();
  }

  /** The exclusive upper bound, as a backend stores keys. Never below {@link #storedFrom}. */
  public byte[] storedTo() {
    return to.stored();
  }

  /** The key that a backend found in this range under these stored bytes. */
  public Key keyOf(byte[] stored) {
    return new Key(partition(), space(), stored);
  }

  public boolean contains(Key key) {
    return from.compareTo(key) <= 0 && key.compareTo(to) < 0;
  }

  /** The part of a sorted map that lies in this range, as a view. */
  public <V> NavigableMap<Key, V> within(NavigableMap<Key, V> map) {
    return map.subMap(from, true, to, false);
  }

  /** The part of this range that a scan has yet to read after reaching {@code key}. */
  public Range past(Key key, boolean reverse) {
    return reverse
        ? new Range(from, key)
        : new Range(keyOf(Arrays.copyOf(key.stored(), key.stored().length + 1)), to);
  }

  @Override
  public String toString() {
    return "[" + from + ", " + (Arrays.equals(to.stored(), partition().end()) ? "end" : to) + ")";
  }
}
