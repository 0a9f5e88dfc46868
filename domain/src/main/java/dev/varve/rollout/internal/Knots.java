package dev.varve.rollout.internal;

import dev.varve.encoding.internal.Hash;
import dev.varve.error.internal.Misfit;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Retries parked events in one write when each alone breaks a constraint, as when two rows swap a
 * unique value, or a later event for the row corrects an earlier one. An instance lasts one
 * transaction.
 */
final class Knots {
  static final int MOST_EVENTS = 1_000;

  /** The first events of one row, in order, all of which fit the schema. */
  private record Strand(List<Parked> events, List<TargetTable.Write> writes) {}

  private final Target target;
  private final PendingQueue queue;
  private final TargetTable table;
  private final List<String> applied = new ArrayList<>();
  private int room = MOST_EVENTS;

  Knots(Target target, PendingQueue queue, TargetTable table) {
    this.target = target;
    this.queue = queue;
    this.table = table;
  }

  /**
   * Tries the refused events with these sequence numbers, and returns the ids of all that it
   * applied.
   */
  List<String> untie(List<Long> places) {
    List<Strand> left = new ArrayList<>();
    for (long place : places) {
      Strand strand = strandFrom(place);
      // A row that is not there yet holds no value that another is waiting for.
      if (!strand.events.isEmpty()
          && !(strand.events.size() > 1 && write(List.of(strand)))
          && table.holds(strand.writes.get(0).key())) {
        left.add(strand);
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

  private Strand strandFrom(long place) {
    Strand strand = new Strand(new ArrayList<>(), new ArrayList<>());
    for (Parked event : queue.sameRowFrom(place, room)) {
      Fit fit = queue.fit(event.event());
      Set<Hash> rows = strand.events.isEmpty() ? event.rows() : Set.of();
      if (!fit.obstacles().isEmpty() || !queue.blocker(rows, event.seq()).isEmpty()) {
        break;
      }
      strand.events.add(event);
      strand.writes.add(fit.write());
      room--;
    }
    return strand;
  }

  private boolean write(List<Strand> strands) {
    try {
      table.write(strands.stream().flatMap(strand -> strand.writes.stream()).toList());
    } catch (Misfit stillRefused) {
      return false;
    }
    for (Strand strand : strands) {
      strand.events.forEach(queue::remove);
      strand.events.forEach(parked -> applied.add(parked.event().id()));
    }
    return true;
  }
}
