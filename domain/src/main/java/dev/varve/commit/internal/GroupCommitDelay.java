package dev.varve.commit.internal;

import dev.varve.ports.Time;
import java.time.Duration;
import java.util.function.IntSupplier;

/**
 * Lets the callers that a commit has just answered come back before the next one starts. Without
 * that, busy writers fall into two halves that commit in turn, and each flush serves only one. Only
 * the leader uses it.
 */
final class GroupCommitDelay {
  private static final Duration STEP = Duration.ofNanos(100_000);

  private final Time time;
  private int expected;
  private long deadline;

  GroupCommitDelay(Time time) {
    this.time = time;
  }

  /** Notes a commit that began at this time, and how many callers it and the queue then held. */
  void after(long began, int callers) {
    long now = time.nanos();
    expected = callers;
    deadline = now + (now - began) / 4;
  }

  /**
   * Waits while callers keep arriving, until all are back or a quarter of the last commit's time
   * has passed. A lone caller is all that is expected, and never waits.
   */
  void await(IntSupplier waiting) {
    int before = -1;
    for (int now = waiting.getAsInt();
        now < expected && now > before && time.nanos() - deadline < 0;
        now = waiting.getAsInt()) {
      before = now;
      time.pause(STEP);
    }
  }
}
