package dev.varve.replication.internal;

import dev.varve.ports.Time;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Tracks when a node last made progress, which is a step that exchanged changes or found none to
 * exchange. The node's thread reports to it. Any thread may ask, even while a step hangs.
 */
final class StallDetector {
  private static final Duration LIMIT = Duration.ofSeconds(10);

  /** What kept a step from making progress. */
  enum StallCause {
    SLOW_STEP("it is waiting for the file or for the bus"),
    SCHEMA_CHANGES("the file's schema keeps changing"),
    FIRST_READ("it is reading the file's rows for the first time"),
    LOCAL_WRITES("it is still reading the rows that were written to the file"),
    NO_DELIVERY("the stream has messages that it does not deliver");

    private final String words;

    StallCause(String words) {
      this.words = words;
    }
  }

  private final Time time;
  private volatile long progressAt;
  private volatile StallCause cause = StallCause.SLOW_STEP;

  StallDetector(Time time) {
    this.time = time;
    progressAt = time.nanos();
  }

  void madeProgress() {
    progressAt = time.nanos();
    cause = StallCause.SLOW_STEP;
  }

  void heldUpBy(StallCause newCause) {
    cause = newCause;
  }

  Duration sinceProgress() {
    return Duration.ofNanos(time.nanos() - progressAt);
  }

  /** A sentence for the operator; null unless the node is stalled. */
  @Nullable String stall() {
    StallCause now = cause;
    if (sinceProgress().compareTo(LIMIT) >= 0) {
      return "The node has been stalled for over "
          + LIMIT.toSeconds()
          + " seconds: "
          + now.words
          + ".";
    }
    return now == StallCause.FIRST_READ ? "The node is not ready: " + now.words + "." : null;
  }
}
