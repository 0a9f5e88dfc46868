package dev.varve.adapters.fdb;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.apple.foundationdb.KeyValue;
import dev.varve.ports.store.Partition;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.UUID;

/**
 * One store instance's stored place in the queue to write to a tenant. It only orders writes:
 * conflict keys keep them serializable, so a reservation that is lost or ignored harms no data.
 *
 * <p>The key is the reservation prefix, the owner's 16 bytes and the tenant's name. The value is
 * the 10-byte versionstamp of the commit that set it, an 8-byte place (0 until the first renewal),
 * and a byte that is 1 if the system partition is reserved too.
 *
 * @param place the version at which it was first committed; the lowest goes first
 * @param renewed the version at which it was last committed
 */
record WriteReservation(
    KeyValue stored, UUID owner, ReservationScope scope, long place, long renewed) {
  /** FoundationDB advances its version by about a million a second. */
  private static final long SECOND = 1_000_000;

  private static final long RENEW_AFTER = SECOND;

  /** Outlasts a transaction that starts just before a renewal is due and takes its 5 seconds. */
  private static final long LIFETIME = RENEW_AFTER + 5 * SECOND;

  private static final int OWNER_BYTES = 16;
  private static final int STAMP_BYTES = 10;
  private static final int VALUE_BYTES = STAMP_BYTES + Long.BYTES + 1;

  /** The place to give {@link #unstampedValue} for the back of the queue. */
  static final long LAST_PLACE = 0;

  static byte[] key(FdbKeyLayout layout, UUID owner, ReservationScope scope) {
    byte[] name = scope.tenant().name().getBytes(US_ASCII);
    return layout.reservation(
        ByteBuffer.allocate(OWNER_BYTES + name.length)
            .putLong(owner.getMostSignificantBits())
            .putLong(owner.getLeastSignificantBits())
            .put(name)
            .array());
  }

  /** The value for SET_VERSIONSTAMPED_VALUE, whose last four bytes say where the stamp goes. */
  static byte[] unstampedValue(ReservationScope scope, long place) {
    return ByteBuffer.allocate(VALUE_BYTES + Integer.BYTES)
        .put(new byte[STAMP_BYTES])
        .putLong(place)
        .put((byte) (scope.withSystem() ? 1 : 0))
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(0)
        .array();
  }

  /** Empty if the entry is damaged, so that it cannot stop writes. */
  static Optional<WriteReservation> parse(FdbKeyLayout layout, KeyValue stored) {
    ByteBuffer key = ByteBuffer.wrap(layout.storedPartOf(stored.getKey()));
    ByteBuffer value = ByteBuffer.wrap(stored.getValue());
    if (key.remaining() < OWNER_BYTES || value.remaining() != VALUE_BYTES) {
      return Optional.empty();
    }
    UUID owner = new UUID(key.getLong(), key.getLong());
    Partition tenant;
    try {
      tenant = new Partition(US_ASCII.decode(key).toString());
    } catch (IllegalArgumentException notAName) {
      return Optional.empty();
    }
    ReservationScope scope = new ReservationScope(tenant, value.get(VALUE_BYTES - 1) == 1);
    long renewed = value.getLong(0);
    long place = value.getLong(STAMP_BYTES);
    return Optional.of(
        new WriteReservation(stored, owner, scope, place == LAST_PLACE ? renewed : place, renewed));
  }

  /** A version from the future means that the data was restored into another cluster. */
  boolean isExpiredAt(long version) {
    return renewed > version || renewed < version - LIFETIME;
  }

  boolean needsRenewalAt(long version) {
    return renewed < version - RENEW_AFTER;
  }
}
