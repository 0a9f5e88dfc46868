package dev.varve.adapters.sqlite;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * A polling wait with a timeout, for locks that cannot notify a waiter. The pauses grow from 50
 * microseconds to 2 ms.
 */
final class PollingWait {
  static final Duration LOCK_TIMEOUT = Duration.ofSeconds(30);

  private static final long SHORTEST_PAUSE_NANOS = 50_000;
  private static final long LONGEST_PAUSE_NANOS = 2_000_000;

  private final long start = System.nanoTime();
  private final long limitNanos;

  PollingWait(Duration limit) {
    limitNanos = limit.toNanos();
  }

  /** Waits a moment. False once the time is up or the thread is interrupted. */
  boolean pause() {
    long waited = System.nanoTime() - start;
    if (waited >= limitNanos || Thread.currentThread().isInterrupted()) {
      return false;
    }
    LockSupport.parkNanos(Math.min(SHORTEST_PAUSE_NANOS + waited / 8, LONGEST_PAUSE_NANOS));
    return true;
  }
}
