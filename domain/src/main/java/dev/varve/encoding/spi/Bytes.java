package dev.varve.encoding.spi;

import dev.varve.encoding.internal.ByteWriter;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** An immutable byte string that compares by content, unsigned. */
public final class Bytes implements Comparable<Bytes> {
  public static final Bytes EMPTY = new Bytes(new byte[0]);

  private final byte[] array;

  private Bytes(byte[] array) {
    this.array = array;
  }

  /** Takes the array over: the caller must not change it. */
  public static Bytes wrap(byte[] array) {
    return new Bytes(array);
  }

  public static Bytes of(ByteWriter packed) {
    return new Bytes(packed.toBytes());
  }

  /** The array itself, which must not be changed. */
  public byte[] array() {
    return array;
  }

  public int length() {
    return array.length;
  }

  public Bytes plus(Bytes more) {
    byte[] joined = Arrays.copyOf(array, array.length + more.array.length);
    System.arraycopy(more.array, 0, joined, array.length, more.array.length);
    return new Bytes(joined);
  }

  public Bytes plus(int octet) {
    byte[] longer = Arrays.copyOf(array, array.length + 1);
    longer[array.length] = (byte) octet;
    return new Bytes(longer);
  }

  public Bytes slice(int from, int to) {
    return new Bytes(Arrays.copyOfRange(array, from, to));
  }

  public Bytes from(int offset) {
    return slice(offset, array.length);
  }

  public boolean startsWith(Bytes prefix) {
    return prefix.length() <= length()
        && Arrays.equals(array, 0, prefix.length(), prefix.array, 0, prefix.length());
  }

  /** The least string that is past every string that starts with this, which is not all 0xff. */
  public Bytes pastPrefix() {
    int length = array.length;
    while (array[length - 1] == (byte) 0xff) {
      length--;
    }
    byte[] next = Arrays.copyOf(array, length);
    next[length - 1]++;
    return new Bytes(next);
  }

  public static Bytes min(Bytes left, Bytes right) {
    return left.compareTo(right) <= 0 ? left : right;
  }

  public static Bytes max(Bytes left, Bytes right) {
    return left.compareTo(right) >= 0 ? left : right;
  }

  @Override
  public int compareTo(Bytes other) {
    return Arrays.compareUnsigned(array, other.array);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Bytes bytes && Arrays.equals(array, bytes.array);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(array);
  }

  @Override
  public String toString() {
    return HexFormat.of().formatHex(array);
  }
}
