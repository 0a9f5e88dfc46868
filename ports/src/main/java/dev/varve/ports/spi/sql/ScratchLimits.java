package dev.varve.ports.spi.sql;

import java.time.Duration;

/**
 * The time and memory limits for SQL that runs on a scratch database.
 *
 * @param time for all calls of {@link SqlDatabase#execute} together
 * @param memoryBytes for its data and its working memory
 * @param freePerCall how much of each call does not count towards {@code time}, so that a large
 *     project's many quick statements do not reach a limit that is meant for runaway SQL
 */
public record ScratchLimits(Duration time, long memoryBytes, Duration freePerCall) {
  public static final ScratchLimits DEFAULT =
      new ScratchLimits(Duration.ofSeconds(30), 512L << 20, Duration.ofSeconds(1));

  /** Limits under which all time counts. */
  public ScratchLimits(Duration time, long memoryBytes) {
    this(time, memoryBytes, Duration.ZERO);
  }

  /** The part of a call's duration that counts towards {@link #time}. */
  public long countedNanos(long elapsedNanos) {
    return Math.max(0, elapsedNanos - freePerCall.toNanos());
  }
}
