package dev.varve.rollout.internal;

import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.InvalidValueException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Retries parked events in one write when each alone breaks a constraint, as when two rows swap a
 * unique value, or a later event for the row corrects an earlier one. An instance lasts one
 * transaction.
 */
final class JointEventRetry {
  static final int MOST_EVENTS = 1_000;

  /** The first events of one row, in order, all of which fit the schema. */
  private record RowEventChain(List<ParkedEvent> events, List<TargetTable.RowWrite> writes) {}

  private final EventTarget target;
  private final ParkedEventQueue queue;
  private final TargetTable table;
  private final List<String> applied = new ArrayList<>();
  private int eventsLeft = MOST_EVENTS;

  JointEventRetry(EventTarget target, ParkedEventQueue queue, TargetTable table) {
    this.target = target;
    this.queue = queue;
    this.table = table;
  }

  /**
   * Tries the refused events with these sequence numbers, and returns the ids of all that it
   * applied.
   */
  List<String> applyTogether(List<Long> places) {
    List<RowEventChain> left = new ArrayList<>();
    for (long place : places) {
      RowEventChain chain = chainFrom(place);
      // A row that is not there yet holds no value that another is waiting for.
      if (!chain.events.isEmpty()
          && !(chain.events.size() > 1 && write(List.of(chain)))
          && table.hasRow(chain.writes.get(0).key())) {
        left.add(chain);
      }
      if (!applied.isEmpty() && target.isFull()) {
        return applied;
      }
    }
    if (left.size() > 1) {
      write(left);
    }
    return applied;
  }

  private RowEventChain chainFrom(long place) {
    RowEventChain chain = new RowEventChain(new ArrayList<>(), new ArrayList<>());
    for (ParkedEvent event : queue.sameRowFrom(place, eventsLeft)) {
      EventSchemaMatch match = queue.match(event.event()).replaying(event);
      Set<Hash> rows = chain.events.isEmpty() ? event.rows() : Set.of();
      if (!match.obstacles().isEmpty() || !queue.blocker(rows, event.seq()).isEmpty()) {
        break;
      }
      chain.events.add(event);
      chain.writes.add(match.write());
      eventsLeft--;
    }
    return chain;
  }

  private boolean write(List<RowEventChain> chains) {
    try {
      table.write(chains.stream().flatMap(chain -> chain.writes.stream()).toList());
    } catch (InvalidValueException stillRefused) {
      return false;
    }
    for (RowEventChain chain : chains) {
      chain.events.forEach(queue::remove);
      chain.events.forEach(parked -> applied.add(parked.event().id()));
    }
    return true;
  }
}
