package dev.varve.benchmarks.faults.load;

import dev.varve.benchmarks.lab.Checks;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Bounded waits for other processes. */
public final class Waits {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private Waits() {}

  /** Throws if the claim does not come true in two minutes. */
  public static void until(Supplier<String> claim, BooleanSupplier holds) {
    long end = System.nanoTime() + PATIENCE.toNanos();
    while (!holds.getAsBoolean()) {
      if (System.nanoTime() > end) {
        Checks.require(false, "within " + PATIENCE.toSeconds() + " s " + claim.get());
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
