package dev.varve.rollout.internal;

import dev.varve.ledger.EventType;
import dev.varve.rollout.Reason;
import dev.varve.rollout.spi.RolloutResults;
import dev.varve.storage.internal.Keyspace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Replays one table's parked events, in one or more passes over its queue. A pass takes as many
 * transactions as it needs.
 */
final class QueueReplay {
  /**
   * How far a pass has come.
   *
   * @param revision the table revision that the pass began under; null before its first step
   * @param refused the sequence numbers of events that their table refused
   */
  private record ReplayPass(
      @Nullable String revision,
      long through,
      long replayed,
      long failed,
      List<Long> refused,
      long remaining,
      boolean ended) {
    static final ReplayPass START = new ReplayPass(null, 0, 0, 0, List.of(), 0, false);
  }

  private final EventTarget.TargetAccess access;
  private final String table;

  QueueReplay(EventTarget.TargetAccess access, String table) {
    this.access = access;
    this.table = table;
  }

  /**
   * Repeats passes while they make progress, since a refused event may succeed once a later one has
   * changed a conflicting row.
   */
  RolloutResults.ReplayCountsValue run() {
    long replayed = 0;
    for (boolean first = true; ; first = false) {
      ReplayPass pass = pass(first);
      long moved = pass.replayed;
      if (moved == 0 && !pass.refused.isEmpty() && pass.remaining > 1) {
        moved = access.write(List.of(), target -> retryTogether(target, pass.refused));
      }
      replayed += moved;
      if (moved == 0 || pass.failed == 0) {
        return new RolloutResults.ReplayCountsValue(replayed, pass.failed, pass.remaining);
      }
    }
  }

  private ReplayPass pass(boolean countsTries) {
    ReplayPass pass = ReplayPass.START;
    while (!pass.ended) {
      ReplayPass before = pass;
      pass = access.write(List.of(Keyspace.queue(table)), at -> step(at, before, countsTries));
    }
    return pass;
  }

  private ReplayPass step(EventTarget target, ReplayPass before, boolean countsTries) {
    ParkedEventQueue queue = new ParkedEventQueue(target, table);
    if (!queue.reindex()) {
      return before;
    }
    String revision = before.revision == null ? queue.revision() : before.revision;
    List<ParkedEvent> batch = queue.after(before.through);
    List<String> applied = new ArrayList<>();
    List<Long> refused = new ArrayList<>(before.refused);
    long through = before.through;
    long failed = before.failed;
    for (ParkedEvent event : batch) {
      through = event.seq();
      List<Reason> reasons = attempt(queue, event, countsTries);
      if (reasons.isEmpty()) {
        applied.add(event.event().id());
      } else if (isRefusal(reasons.get(0))) {
        failed++;
        if (refused.size() < JointEventRetry.MOST_EVENTS) {
          refused.add(event.seq());
        }
      }
      if (target.isFull()) {
        break;
      }
    }
    record(target, applied);
    if (batch.isEmpty()) {
      queue.replayedFor(revision);
    }
    long replayed = before.replayed + applied.size();
    return new ReplayPass(
        revision,
        through,
        replayed,
        failed,
        refused,
        queue.size(),
        batch.isEmpty() && queue.tidyUp());
  }

  private static boolean isRefusal(Reason reason) {
    return reason.kind() == Reason.Kind.CONSTRAINT
        || reason.kind() == Reason.Kind.MALFORMED
        || reason.kind() == Reason.Kind.CONVERSION;
  }

  /** Applies the event and removes it, or notes why not and returns that. */
  private static List<Reason> attempt(
      ParkedEventQueue queue, ParkedEvent event, boolean countsTries) {
    EventSchemaMatch match = queue.match(event.event()).replaying(event);
    List<Reason> waiting = queue.blocker(event.rows(), event.seq());
    List<Reason> reasons = match.obstacles().isEmpty() ? waiting : match.obstacles();
    if (reasons.isEmpty()) {
      reasons = match.apply();
    }
    ParkedEvent next =
        event.with(reasons, event.tries() + (countsTries && waiting.isEmpty() ? 1 : 0));
    if (reasons.isEmpty()) {
      queue.remove(event);
    } else if (!next.equals(event)) {
      queue.update(next);
    }
    return reasons;
  }

  private long retryTogether(EventTarget target, List<Long> places) {
    ParkedEventQueue queue = new ParkedEventQueue(target, table);
    TargetTable rows = target.table(table);
    List<String> applied =
        rows == null || !queue.reindex()
            ? List.of()
            : new JointEventRetry(target, queue, rows).applyTogether(places);
    record(target, applied);
    return applied.size();
  }

  private void record(EventTarget target, List<String> ids) {
    if (!ids.isEmpty()) {
      target.record(EventType.EVENTS_REPLAYED, Map.of("table", table, "ids", ids));
    }
  }
}
