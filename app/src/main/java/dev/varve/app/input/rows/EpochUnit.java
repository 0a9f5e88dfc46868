package dev.varve.app.input.rows;

import java.time.temporal.ChronoUnit;

/** The unit of a timestamp that is written as a count since 1970, as {@code --epoch} gives it. */
public enum EpochUnit {
  S(ChronoUnit.SECONDS, 6),
  MS(ChronoUnit.MILLIS, 3),
  US(ChronoUnit.MICROS, 0),
  NS(ChronoUnit.NANOS, -3);

  public static final String LABEL = "s|ms|us|ns";

  private final ChronoUnit unit;

  /** The power of ten that converts this unit to microseconds. */
  final int toMicros;

  EpochUnit(ChronoUnit unit, int toMicros) {
    this.unit = unit;
    this.toMicros = toMicros;
  }

  public ChronoUnit unit() {
    return unit;
  }
}
