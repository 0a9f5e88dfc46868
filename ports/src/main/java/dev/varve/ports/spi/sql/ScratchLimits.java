package dev.varve.ports.spi.sql;

import java.time.Duration;

/**
 * The time and memory limits for SQL that runs on a scratch database.
 *
 * @param time for all calls of {@link SqlDatabase#execute} together
 * @param memoryBytes for its data and its working memory
 */
public record ScratchLimits(Duration time, long memoryBytes) {
  public static final ScratchLimits DEFAULT = new ScratchLimits(Duration.ofSeconds(30), 512L << 20);
}
