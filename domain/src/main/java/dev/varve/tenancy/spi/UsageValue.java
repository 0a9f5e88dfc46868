package dev.varve.tenancy.spi;

import dev.varve.tenancy.Usage;

/** A {@link Usage} as a value. */
public record UsageValue(
    long storedBytes, long tables, long rows, long readings, long pendingEvents) implements Usage {
  public static final UsageValue ZERO = new UsageValue(0, 0, 0, 0, 0);

  public UsageValue plus(Usage other) {
    return new UsageValue(
        storedBytes + other.storedBytes(),
        tables + other.tables(),
        rows + other.rows(),
        readings + other.readings(),
        pendingEvents + other.pendingEvents());
  }
}
