package dev.varve.rollout.internal;

import dev.varve.ledger.EventType;
import dev.varve.rollout.Reason;
import dev.varve.tenancy.internal.Keyspace;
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
  private record Pass(
      @Nullable String revision,
      long through,
      long replayed,
      long failed,
      List<Long> tangled,
      long remaining,
      boolean ended) {
    static final Pass START = new Pass(null, 0, 0, 0, List.of(), 0, false);
  }

  private final Target.Access access;
  private final String table;

  QueueReplay(Target.Access access, String table) {
    this.access = access;
    this.table = table;
  }

  /**
   * Repeats passes while they make progress, since a refused event may succeed once a later one has
   * changed a conflicting row.
   */
  Results.Replayed run() {
    long replayed = 0;
    for (boolean first = true; ; first = false) {
      Pass pass = pass(first);
      long moved = pass.replayed;
      if (moved == 0 && !pass.tangled.isEmpty() && pass.remaining > 1) {
        moved = access.write(List.of(), target -> untangle(target, pass.tangled));
      }
      replayed += moved;
      if (moved == 0 || pass.failed == 0) {
        return new Results.Replayed(replayed, pass.failed, pass.remaining);
      }
    }
  }

  private Pass pass(boolean countsTries) {
    Pass pass = Pass.START;
    while (!pass.ended) {
      Pass before = pass;
      pass = access.write(List.of(Keyspace.queue(table)), at -> step(at, before, countsTries));
    }
    return pass;
  }

  private Pass step(Target target, Pass before, boolean countsTries) {
    PendingQueue queue = new PendingQueue(target, table);
    if (!queue.reindex()) {
      return before;
    }
    String revision = before.revision == null ? queue.revision() : before.revision;
    List<Parked> batch = queue.after(before.through);
    List<String> applied = new ArrayList<>();
    List<Long> tangled = new ArrayList<>(before.tangled);
    long through = before.through;
    long failed = before.failed;
    for (Parked event : batch) {
      through = event.seq();
      List<Reason> reasons = attempt(queue, event, countsTries);
      if (reasons.isEmpty()) {
        applied.add(event.event().id());
      } else if (isRefusal(reasons.get(0))) {
        failed++;
        if (tangled.size() < Knots.MOST_EVENTS) {
          tangled.add(event.seq());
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
    return new Pass(revision, through, replayed, failed, tangled, queue.size(), batch.isEmpty());
  }

  private static boolean isRefusal(Reason reason) {
    return reason.kind() == Reason.Kind.CONSTRAINT || reason.kind() == Reason.Kind.MALFORMED;
  }

  /** Applies the event and removes it, or notes why not and returns that. */
  private static List<Reason> attempt(PendingQueue queue, Parked event, boolean countsTries) {
    Fit fit = queue.fit(event.event());
    List<Reason> waiting = queue.blocker(event.rows(), event.seq());
    List<Reason> reasons = fit.obstacles().isEmpty() ? waiting : fit.obstacles();
    if (reasons.isEmpty()) {
      reasons = fit.apply();
    }
    Parked next = event.with(reasons, event.tries() + (countsTries && waiting.isEmpty() ? 1 : 0));
    if (reasons.isEmpty()) {
      queue.remove(event);
    } else if (!next.equals(event)) {
      queue.update(next);
    }
    return reasons;
  }

  private long untangle(Target target, List<Long> places) {
    PendingQueue queue = new PendingQueue(target, table);
    TargetTable rows = target.table(table);
    List<String> applied =
        rows == null || !queue.reindex() ? List.of() : new Knots(target, queue, rows).untie(places);
    record(target, applied);
    return applied.size();
  }

  private void record(Target target, List<String> ids) {
    if (!ids.isEmpty()) {
      target.record(EventType.EVENTS_REPLAYED, Map.of("table", table, "ids", ids));
    }
  }
}
