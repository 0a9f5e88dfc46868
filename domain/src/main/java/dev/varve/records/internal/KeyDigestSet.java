package dev.varve.records.internal;

import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;

/**
 * A set of rows, kept as 63-bit digests of their tables and keys in one array. If two rows share a
 * digest, a check can overlook one of them, but never reports a sound row.
 */
public final class KeyDigestSet {
  /** The most that a digest costs: 8 bytes, in two arrays while the set grows. */
  private static final int BYTES_PER_KEY = 32;

  private static final int MAX_KEYS = 1 << 28;

  private static final int FIRST_SLOTS = 64;

  private long[] slots = new long[FIRST_SLOTS];
  private int size;

  /** How many digests fit in a quarter of the heap. */
  public static int capacity() {
    return (int) Math.min(MAX_KEYS, Runtime.getRuntime().maxMemory() / 4 / BYTES_PER_KEY);
  }

  /** A number from 1 up. */
  public static long digest(String table, Bytes key) {
    byte[] named = new ByteWriter().text(table).raw(key.array()).toBytes();
    return Math.max(1, Hash.of(named).leadingLong() >>> 1);
  }

  public int size() {
    return size;
  }

  public boolean contains(long digest) {
    return slots[slotOf(digest)] == digest;
  }

  /** Returns whether the digest is new. */
  public boolean add(long digest) {
    int slot = slotOf(digest);
    if (slots[slot] == digest) {
      return false;
    }
    slots[slot] = digest;
    if (++size > slots.length / 4 * 3) {
      rebuild(2 * slots.length, Long.MAX_VALUE);
    }
    return true;
  }

  /** Returns whether the digest was there. */
  public boolean remove(long digest) {
    int slot = slotOf(digest);
    if (slots[slot] != digest) {
      return false;
    }
    slots[slot] = 0;
    size--;
    // The digests that follow may have been placed past this slot only because it was taken.
    for (slot = (slot + 1) & (slots.length - 1);
        slots[slot] != 0;
        slot = (slot + 1) & (slots.length - 1)) {
      long moved = slots[slot];
      slots[slot] = 0;
      slots[slotOf(moved)] = moved;
    }
    return true;
  }

  public void removeAbove(long highest) {
    rebuild(slots.length, highest);
  }

  private void rebuild(int length, long highest) {
    long[] old = slots;
    slots = new long[length];
    size = 0;
    for (long digest : old) {
      if (digest != 0 && digest <= highest) {
        slots[slotOf(digest)] = digest;
        size++;
      }
    }
  }

  private int slotOf(long digest) {
    int slot = (int) digest & (slots.length - 1);
    while (slots[slot] != 0 && slots[slot] != digest) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
