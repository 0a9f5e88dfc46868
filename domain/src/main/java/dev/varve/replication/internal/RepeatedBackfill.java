package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.rollout.internal.ParkedRows;
import dev.varve.rollout.internal.RowEvent;
import java.util.Collections;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a write that a migration repeats on each node, such as the {@code UPDATE} that fills a
 * new column. A node that migrates later has the first node's event for that write parked. Sending
 * the same values again would undo what applications have written to the row in between.
 */
final class RepeatedBackfill {
  private RepeatedBackfill() {}

  /**
   * Whether an event that waited for the table's latest schema change writes these same values.
   *
   * @param values the row's key, and the columns that the local write changed
   */
  static boolean isParked(
      NodeTarget target, WatchedTable table, Bytes identity, Map<String, @Nullable Object> values) {
    ParkedRows parked = new ParkedRows(target, table.found.name());
    if (!parked.isReplayDue()
        || parked.awaitingSchema(identity).stream().noneMatch(event -> writes(event, values))) {
      return false;
    }
    // This node's own earlier write to those columns would come last, with its unconverted values.
    Set<String> changed = new HashSet<>(values.keySet());
    table.key().forEach(changed::remove);
    return target.outbox.forRow(table.tracked.id(), identity).stream()
        .allMatch(
            own ->
                own.type() == RowEvent.Type.AMEND
                    && Collections.disjoint(table.cellsOf(own).keySet(), changed));
  }

  private static boolean writes(RowEvent event, Map<String, @Nullable Object> values) {
    return event.type() != RowEvent.Type.DELETE
        && event.row().keySet().containsAll(values.keySet())
        && values.keySet().stream()
            .allMatch(name -> Objects.deepEquals(values.get(name), event.row().get(name)));
  }
}
