package dev.varve.replication.internal;

import dev.varve.rollout.Reason;
import dev.varve.rollout.internal.ParkedRows;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * Tells the parked events that no schema change can free from those that wait for a migration: the
 * table has refused them, or they are still parked though the nodes have the same version of it.
 */
final class StuckEvents {
  /** A refusal may be brief, as when two rows swap a unique value. */
  private static final Duration GRACE = Duration.ofSeconds(3);

  final ParkedRows parked;
  private final boolean awaitsNoChange;
  private final Instant now;

  StuckEvents(NodeTarget target, WatchedTable table, boolean sameVersion) {
    parked = new ParkedRows(target, table.found.name());
    awaitsNoChange =
        sameVersion && !parked.isReplayDue() && target.versions(table).unfinished().isEmpty();
    now = target.now();
  }

  boolean isStuck(ParkedRows.ParkedWrite event) {
    return (awaitsNoChange || event.reason() == Reason.Kind.CONSTRAINT)
        && isOld(event.parkedAt(), now);
  }

  static boolean isOld(Instant parkedAt, Instant now) {
    return !now.isBefore(parkedAt.plus(GRACE));
  }

  /** The stuck ones among the oldest {@code most} parked events. */
  List<ParkedRows.ParkedWrite> among(int most) {
    return parked.oldest(most).stream().filter(this::isStuck).toList();
  }
}
