package dev.varve.replication.internal;

import dev.varve.ports.Time;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Measures how far behind a node is: the time since the last moment whose local writes are all
 * sent, and whose messages are all taken. The node's thread reports to it, and any thread may ask.
 */
final class LagMeter {
  /** An idle node looks at the stream at least this often, so it has not fallen behind by less. */
  private static final Duration IDLE_LOOK = Duration.ofSeconds(3);

  private record StreamEnd(long seenAt, long last) {}

  private final Time time;
  private final Deque<StreamEnd> unreached = new ArrayDeque<>();
  private long sentAt;
  private long takenAt;
  private volatile long upToDateAt;
  private volatile boolean isUpToDate;

  LagMeter(Time time) {
    this.time = time;
    sentAt = time.nanos();
    takenAt = sentAt;
    upToDateAt = sentAt;
  }

  /** After a step. {@code hasSentAll} means that no local write was left to read or to publish. */
  void observe(boolean hasSentAll, long position, long streamLast) {
    long now = time.nanos();
    if (unreached.isEmpty() || unreached.getLast().last != streamLast) {
      takenAt = unreached.isEmpty() && isUpToDate ? now : takenAt;
      unreached.add(new StreamEnd(now, streamLast));
    }
    while (!unreached.isEmpty() && unreached.getFirst().last <= position) {
      takenAt = unreached.removeFirst().seenAt;
    }
    takenAt = unreached.isEmpty() ? now : takenAt;
    sentAt = hasSentAll ? now : sentAt;
    isUpToDate = hasSentAll && unreached.isEmpty();
    upToDateAt = now - Math.max(now - sentAt, now - takenAt);
  }

  Duration lag() {
    Duration lag = Duration.ofNanos(time.nanos() - upToDateAt);
    return isUpToDate && lag.compareTo(IDLE_LOOK) < 0 ? Duration.ZERO : lag;
  }
}
