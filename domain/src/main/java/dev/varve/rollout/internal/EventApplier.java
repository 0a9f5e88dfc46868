package dev.varve.rollout.internal;

import dev.varve.rollout.EventResult;
import dev.varve.rollout.EventResult.Outcome;
import dev.varve.rollout.Reason;
import dev.varve.rollout.spi.RolloutResults;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Applies, parks or rejects incoming events, during one transaction. */
public final class EventApplier {
  private final EventTarget target;
  private final Map<String, ParkedEventQueue> queues = new HashMap<>();

  public EventApplier(EventTarget target) {
    this.target = target;
  }

  /** Processes one event. Returns null if the caller must retry it in a new transaction. */
  public @Nullable EventResult take(RowEvent event) {
    if (target.hasSeen(event.id())) {
      return new RolloutResults.EventResultValue(event.id(), Outcome.DUPLICATE, List.of());
    } else if (target.policy().requireVersion() && !event.sender().hasVersion()) {
      return RolloutResults.EventResultValue.rejected(
          event.id(), Reason.Kind.MISSING_VERSION, "it has no schema_version or table_hash");
    }
    ParkedEventQueue queue = queueOf(event);
    if (!queue.reindex()) {
      return null;
    }
    EventSchemaMatch match = queue.match(event);
    List<Reason> reasons = match.obstacles();
    if (reasons.isEmpty() && queue.size() > 0) {
      reasons = queue.blocker(match.rows(), queue.end());
    }
    if (reasons.isEmpty()) {
      reasons = match.apply();
    }
    if (reasons.stream().anyMatch(reason -> reason.kind() == Reason.Kind.MALFORMED)) {
      return new RolloutResults.EventResultValue(event.id(), Outcome.REJECTED, reasons);
    }
    target.markSeen(event.id());
    if (reasons.isEmpty()) {
      return new RolloutResults.EventResultValue(
          event.id(), Outcome.APPLIED, List.copyOf(match.warnings()));
    }
    queue.add(event, match.rows(), reasons);
    return new RolloutResults.EventResultValue(event.id(), Outcome.PARKED, List.copyOf(reasons));
  }

  private ParkedEventQueue queueOf(RowEvent event) {
    return queues.computeIfAbsent(event.table(), name -> new ParkedEventQueue(target, name));
  }

  /** Whether a parked event may be for the same row as this one. */
  public boolean wouldWait(RowEvent event) {
    ParkedEventQueue queue = queueOf(event);
    return queue.size() > 0
        && (!queue.reindex() || !queue.blocker(queue.match(event).rows(), queue.end()).isEmpty());
  }

  /** The tables that this transaction's events named and that have parked events. */
  public Set<String> backlogged() {
    return queues.keySet().stream()
        .filter(name -> Objects.requireNonNull(queues.get(name)).size() > 0)
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
