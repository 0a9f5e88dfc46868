package dev.varve.encoding.spi;

import java.time.Instant;

/** Converts times to and from microseconds since 1970, the precision that Varve stores. */
public final class EpochMicros {
  private static final long PER_SECOND = 1_000_000;

  private EpochMicros() {}

  public static long of(Instant time) {
    return Math.multiplyExact(time.getEpochSecond(), PER_SECOND) + time.getNano() / 1_000;
  }

  public static Instant toInstant(long micros) {
    return Instant.ofEpochSecond(
        Math.floorDiv(micros, PER_SECOND), Math.floorMod(micros, PER_SECOND) * 1_000);
  }
}
