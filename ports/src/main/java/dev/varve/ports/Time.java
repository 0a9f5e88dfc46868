package dev.varve.ports;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Varve's clock. The domain reads the time and waits only through this interface, so a test can
 * control both.
 */
public interface Time {
  /** The wall-clock time. It may jump in either direction. */
  Instant now();

  /** Nanoseconds since an arbitrary moment, for measuring how long something took. */
  default long nanos() {
    return System.nanoTime();
  }

  /** Waits for about this long. An interrupt ends the wait and stays set. */
  default void pause(Duration duration) {
    // Java 17's Thread.sleep would round up to a whole millisecond.
    long end = System.nanoTime() + duration.toNanos();
    while (end - System.nanoTime() > 0 && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(end - System.nanoTime());
    }
  }

  /**
   * Waits until another thread has made the condition true and has unparked this one. An interrupt
   * does not end the wait, and stays set. A simulation overrides it to choose which thread runs.
   */
  default void parkUntil(BooleanSupplier condition) {
    boolean interrupted = false;
    while (!condition.getAsBoolean()) {
      LockSupport.park(this);
      interrupted |= Thread.interrupted();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** The machine's clock. */
  static Time system() {
    return Instant::now;
  }
}
