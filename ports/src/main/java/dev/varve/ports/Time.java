package dev.varve.ports;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.locks.LockSupport;

/** The only clock that Varve reads, and the only way that it waits. */
public interface Time {
  /** The time of day. It may step in either direction. */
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

  /** The machine's clock. */
  static Time system() {
    return Instant::now;
  }
}
