package dev.varve.commit.internal;

import java.time.Duration;

/**
 * Tracks one request's failed commit attempts, to decide whether it is retried and in how large a
 * group.
 */
public final class RetryBudget {
  private static final Duration TIMEOUT = Duration.ofSeconds(15);

  /** Ends the retries where the clock stands still, as it may in a test. */
  private static final int MAX_FAILURES = 500;

  private int failures;
  private long firstBegan;
  private int groupLimit = CommitQueue.GROUP_REQUESTS;

  /** Counts an attempt that began at this time, by {@link dev.varve.ports.Time#nanos}. */
  public void noteFailure(long began) {
    if (failures++ == 0) {
      firstBegan = began;
    }
  }

  boolean hasFailedOnce() {
    return failures == 1;
  }

  boolean hasFailedFor(Duration length, long now) {
    return failures > 0 && now - firstBegan >= length.toNanos();
  }

  public boolean isSpent(long now) {
    return failures >= MAX_FAILURES || hasFailedFor(TIMEOUT, now);
  }

  /** The most requests that may share the next attempt. */
  int groupLimit() {
    return groupLimit;
  }

  /** Halving finds the one request that fails a group in a few attempts, however large it is. */
  void halveGroupOf(int requests) {
    groupLimit = (requests + 1) / 2;
  }

  void liftGroupLimit() {
    groupLimit = CommitQueue.GROUP_REQUESTS;
  }
}
