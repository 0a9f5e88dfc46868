package dev.varve.storage.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import java.util.EnumMap;
import java.util.Map;

/** How much a tenant holds, or what one change adds to that. Quotas are checked against it. */
public record UsageCounts(
    long storedBytes, long tables, long rows, long readings, long pendingEvents) {
  public static final UsageCounts ZERO = new UsageCounts(0, 0, 0, 0, 0);
  public static final UsageCounts TABLE = new UsageCounts(0, 1, 0, 0, 0);

  private static final Map<Keyspace.Family, UsageCounts> ITEMS =
      new EnumMap<>(
          Map.of(
              Keyspace.Family.BUFFER,
              new UsageCounts(0, 0, 0, 1, 0),
              Keyspace.Family.PARKED,
              new UsageCounts(0, 0, 0, 0, 1),
              Keyspace.Family.VERSION,
              ZERO,
              Keyspace.Family.VERSIONS_BY_ENTRY,
              ZERO,
              Keyspace.Family.ROW,
              new UsageCounts(0, 0, 1, 0, 0)));

  /** Whether {@link WritableTenantView} counts the keys of this family. */
  static boolean covers(Keyspace.Family family) {
    return ITEMS.containsKey(family);
  }

  /**
   * The usage of one key and its value. The key's family must be one that {@link #covers} accepts.
   */
  static UsageCounts of(TypedKey typedKey, int valueBytes) {
    UsageCounts item = requireNonNull(ITEMS.get(typedKey.family()));
    return new UsageCounts(
        (long) typedKey.key().length() + valueBytes,
        0,
        item.rows,
        item.readings,
        item.pendingEvents);
  }

  public UsageCounts plus(long times, UsageCounts other) {
    return new UsageCounts(
        storedBytes + times * other.storedBytes(),
        tables + times * other.tables(),
        rows + times * other.rows(),
        readings + times * other.readings(),
        pendingEvents + times * other.pendingEvents());
  }

  public static UsageCounts read(ByteReader in) {
    return new UsageCounts(in.signed(), in.signed(), in.signed(), in.signed(), in.signed());
  }

  public ByteWriter write(ByteWriter out) {
    return out.signed(storedBytes)
        .signed(tables)
        .signed(rows)
        .signed(readings)
        .signed(pendingEvents);
  }
}
