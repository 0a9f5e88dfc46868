package dev.varve.tenancy.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.tenancy.Usage;
import java.util.EnumMap;
import java.util.Map;

/** A tenant's {@link Usage}, or what one change adds to it. */
public record Tally(long storedBytes, long tables, long rows, long readings, long pendingEvents)
    implements Usage {
  public static final Tally ZERO = new Tally(0, 0, 0, 0, 0);
  public static final Tally TABLE = new Tally(0, 1, 0, 0, 0);

  private static final Map<Keyspace.Family, Tally> ITEMS =
      new EnumMap<>(
          Map.of(
              Keyspace.Family.BUFFER,
              new Tally(0, 0, 0, 1, 0),
              Keyspace.Family.PARKED,
              new Tally(0, 0, 0, 0, 1),
              Keyspace.Family.ROW,
              new Tally(0, 0, 1, 0, 0)));

  /** Whether {@link TenantWrite} counts the keys of this family. */
  static boolean covers(Keyspace.Family family) {
    return ITEMS.containsKey(family);
  }

  /**
   * The usage of one key and its value. The key's family must be one that {@link #covers} accepts.
   */
  static Tally of(Slot slot, int valueBytes) {
    Tally item = requireNonNull(ITEMS.get(slot.family()));
    return new Tally(
        (long) slot.key().length() + valueBytes, 0, item.rows, item.readings, item.pendingEvents);
  }

  public Tally plus(long times, Usage other) {
    return new Tally(
        storedBytes + times * other.storedBytes(),
        tables + times * other.tables(),
        rows + times * other.rows(),
        readings + times * other.readings(),
        pendingEvents + times * other.pendingEvents());
  }

  public static Tally read(Unpacker in) {
    return new Tally(in.signed(), in.signed(), in.signed(), in.signed(), in.signed());
  }

  public Packer write(Packer out) {
    return out.signed(storedBytes)
        .signed(tables)
        .signed(rows)
        .signed(readings)
        .signed(pendingEvents);
  }
}
