package dev.varve.adapters.fdb;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Space;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Builds a store's FoundationDB keys: its prefix, a zero byte, a letter for the space, and the
 * stored key. No prefix holds a zero, so stores never overlap.
 */
final class FdbKeyLayout {
  private static final byte STATE = 's';
  private static final byte LOG = 'l';
  private static final byte CONFLICT = 'c';
  private static final byte RESERVATION = 'r';

  private final byte[] prefix;

  FdbKeyLayout(String name) {
    prefix = (name + '\0').getBytes(US_ASCII);
  }

  byte[] of(Space space, byte[] stored) {
    return join(space == Space.STATE ? STATE : LOG, stored);
  }

  byte[] of(Key key) {
    return of(key.space(), key.stored());
  }

  byte[] storedPartOf(byte[] key) {
    return Arrays.copyOfRange(key, prefix.length + 1, key.length);
  }

  /** A key that is never stored, on which the writes to a partition conflict. */
  byte[] conflictKey(Partition partition) {
    return join(CONFLICT, partition.name().getBytes(US_ASCII));
  }

  /**
   * Never stored either. A new reservation conflicts on it. It directly follows {@link
   * #conflictKey}, so that one conflict range covers both.
   */
  byte[] reservationConflictKey(Partition partition) {
    return join(CONFLICT, (partition.name() + '\0').getBytes(US_ASCII));
  }

  /** The first key after both of a partition's conflict keys, and before any other partition's. */
  byte[] pastConflictKeys(Partition partition) {
    return join(CONFLICT, (partition.name() + '\1').getBytes(US_ASCII));
  }

  byte[] reservation(byte[] rest) {
    return join(RESERVATION, rest);
  }

  com.apple.foundationdb.Range reservations() {
    return com.apple.foundationdb.Range.startsWith(reservation(new byte[0]));
  }

  com.apple.foundationdb.Range everything() {
    return com.apple.foundationdb.Range.startsWith(prefix);
  }

  private byte[] join(byte letter, byte[] rest) {
    return ByteBuffer.allocate(prefix.length + 1 + rest.length)
        .put(prefix)
        .put(letter)
        .put(rest)
        .array();
  }
}
