package dev.varve.ports.store;

import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A key in one space of one partition. Keys sort by space, then by unsigned stored bytes. */
public final class Key implements Comparable<Key> {
  private final Partition partition;
  private final Space space;
  private final byte[] stored;
  private int hash;

  Key(Partition partition, Space space, byte[] stored) {
    this.partition = partition;
    this.space = space;
    this.stored = stored;
  }

  /** The key with these bytes, which may be none, inside the partition. */
  public static Key of(Partition partition, Space space, byte[] bytes) {
    return new Key(partition, space, partition.stored(bytes));
  }

  public Partition partition() {
    return partition;
  }

  public Space space() {
    return space;
  }

  /** The bytes inside the partition. */
  public byte[] bytes() {
    return Arrays.copyOfRange(stored, partition.prefixLength(), stored.length);
  }

  /** The bytes that a backend stores: the partition's prefix, then {@link #bytes}. */
  public byte[] stored() {
    return stored;
  }

  @Override
  public int compareTo(Key other) {
    return space != other.space
        ? space.compareTo(other.space)
        : Arrays.compareUnsigned(stored, other.stored);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Key key && space == key.space && Arrays.equals(stored, key.stored);
  }

  @Override
  public int hashCode() {
    // A key passes through several maps in one write. Racing threads would store the same value.
    int known = hash;
    if (known == 0) {
      known = Arrays.hashCode(stored);
      hash = known;
    }
    return known;
  }

  @Override
  public String toString() {
    return partition.name() + "/" + space + "/" + HexFormat.of().formatHex(bytes());
  }
}
