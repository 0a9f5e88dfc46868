package dev.varve.tenancy.internal;

import dev.varve.ports.Time;
import java.time.Duration;

/** The wait before trying again: doubling, capped, and spread so that rivals fall out of step. */
public final class Backoff {
  private static final long FIRST_NANOS = 500_000;
  private static final int MAX_DOUBLINGS = 8;

  private Backoff() {}

  /** Waits up to 1 ms after the first failure, and up to 128 ms from the eighth on. */
  public static void pause(Time time, int failures) {
    long ceiling = FIRST_NANOS << Math.min(failures, MAX_DOUBLINGS);
    // The spread comes from the clock: drawing it would make seeded ids depend on the retries.
    time.pause(
        Duration.ofNanos(Math.floorMod((time.nanos() * 0x9e3779b97f4a7c15L) >>> 16, ceiling)));
  }
}
