package dev.varve.storage.internal;

import dev.varve.ports.Time;
import java.time.Duration;

/**
 * Exponential backoff between retries, with a cap, and with jitter so that competing writers do not
 * retry in step.
 */
public final class RetryBackoff {
  private static final long FIRST_NANOS = 500_000;
  private static final int MAX_DOUBLINGS = 8;

  private RetryBackoff() {}

  /** Waits up to 1 ms after the first failure, and up to 128 ms from the eighth on. */
  public static void pause(Time time, int failures) {
    long ceiling = FIRST_NANOS << Math.min(failures, MAX_DOUBLINGS);
    // The jitter comes from the clock: using the random source would make seeded ids depend on the
    // retries.
    time.pause(
        Duration.ofNanos(Math.floorMod((time.nanos() * 0x9e3779b97f4a7c15L) >>> 16, ceiling)));
  }
}
