package dev.varve.ports.store;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;

/**
 * The unit of isolation and of locking: a tenant, or the system.
 *
 * @param name at most 63 visible ASCII characters; empty for the system
 */
public record Partition(String name) implements Comparable<Partition> {
  public static final Partition SYSTEM = new Partition("");

  /**
   * Holds no keys. A write names it to wait for, or to fail, the writes in flight that change
   * {@linkplain Transaction#shared shared keys}.
   */
  public static final Partition SHARED_KEYS = new Partition("_shared");

  public Partition {
    if (name.length() > 63) {
      throw new IllegalArgumentException("A partition's name has at most 63 characters");
    }
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) <= ' ' || name.charAt(i) > '~') {
        throw new IllegalArgumentException("A partition's name is visible ASCII");
      }
    }
  }

  /** The name, a zero byte and the key. No name holds a zero, so partitions never overlap. */
  byte[] stored(byte[] key) {
    byte[] stored = Arrays.copyOf(name.getBytes(US_ASCII), prefixLength() + key.length);
    System.arraycopy(key, 0, stored, prefixLength(), key.length);
    return stored;
  }

  /** The first stored key that is past this partition. */
  byte[] end() {
    byte[] end = stored(new byte[0]);
    end[end.length - 1] = 1;
    return end;
  }

  int prefixLength() {
    return name.length() + 1;
  }

  @Override
  public int compareTo(Partition other) {
    return name.compareTo(other.name);
  }
}
