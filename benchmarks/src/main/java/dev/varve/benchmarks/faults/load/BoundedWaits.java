package dev.varve.benchmarks.faults.load;

import dev.varve.benchmarks.lab.ResultChecks;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Polls until a condition holds, and fails the run after two minutes. Also sleeps for a fixed time.
 */
public final class BoundedWaits {
  private static final Duration TIMEOUT = Duration.ofMinutes(2);

  private BoundedWaits() {}

  /** Throws if the claim does not come true in two minutes. */
  public static void until(Supplier<String> claim, BooleanSupplier holds) {
    long end = System.nanoTime() + TIMEOUT.toNanos();
    while (!holds.getAsBoolean()) {
      if (System.nanoTime() > end) {
        ResultChecks.require(false, "within " + TIMEOUT.toSeconds() + " s " + claim.get());
      }
      pause(Duration.ofMillis(2));
    }
  }

  public static void pause(Duration length) {
    long end = System.nanoTime() + length.toNanos();
    for (long left = length.toNanos(); left > 0; left = end - System.nanoTime()) {
      LockSupport.parkNanos(left);
    }
  }
}
