package dev.varve.commit.internal;

import dev.varve.ports.Time;
import dev.varve.ports.store.StoreException;
import dev.varve.storage.internal.RetryBackoff;
import dev.varve.storage.internal.StoreFailures;
import java.time.Duration;
import java.util.function.Supplier;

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

  /** Repeats a store call that is safe to repeat, until it is answered or the budget is spent. */
  public static <T> T retrying(Time time, Supplier<T> attempt) {
    RetryBudget budget = new RetryBudget();
    for (int tries = 1; ; tries++) {
      long began = time.nanos();
      try {
        return attempt.get();
      } catch (StoreException.Conflict
          | StoreException.TooOld
          | StoreException.OutcomeUnknown transientFailure) {
        budget.noteFailure(began);
        if (tries > 1 && budget.isSpent(time.nanos())) {
          throw StoreFailures.translate(transientFailure);
        }
        RetryBackoff.pause(time, tries);
      } catch (StoreException failure) {
        throw StoreFailures.translate(failure);
      }
    }
  }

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
