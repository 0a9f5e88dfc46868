package dev.varve.rollout;

import java.time.Instant;

/** A summary of one table's parked events. */
public interface PendingTable {
  String table();

  /** How many there are, expired ones among them. */
  long pending();

  long expired();

  /** When the oldest was parked. */
  Instant oldest();

  /** Whether there are more than {@code pending_event_alert_threshold}. */
  boolean overThreshold();

  /** Whether it degrades health. */
  default boolean needsAttention() {
    return overThreshold() || expired() > 0;
  }
}
