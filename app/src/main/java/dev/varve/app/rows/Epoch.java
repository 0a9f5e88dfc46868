package dev.varve.app.rows;

import java.time.temporal.ChronoUnit;

/** What a time that is only a number counts, since 1970: the value of every {@code --epoch}. */
public enum Epoch {
  S(ChronoUnit.SECONDS, 6),
  MS(ChronoUnit.MILLIS, 3),
  US(ChronoUnit.MICROS, 0),
  NS(ChronoUnit.NANOS, -3);

  public static final String LABEL = "s|ms|us|ns";

  private final ChronoUnit unit;

  /** The power of ten that makes microseconds of it. */
  final int toMicros;

  Epoch(ChronoUnit unit, int toMicros) {
    this.unit = unit;
    this.toMicros = toMicros;
  }

  public ChronoUnit unit() {
    return unit;
  }
}
