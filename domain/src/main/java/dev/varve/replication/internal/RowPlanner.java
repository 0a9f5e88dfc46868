package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.rollout.internal.RowEvent;
import dev.varve.rollout.internal.TargetTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Works out what incoming events make of one row, and which concurrent writes that overwrites. The
 * node's own events that are still on their way come later in the stream, so they win.
 */
final class RowPlanner {
  private final NodeTarget target;
  private final WatchedTable table;
  private final Set<String> unclear = new TreeSet<>();
  private final List<Map<String, @Nullable Object>> lostInserts = new ArrayList<>();
  private PlannedRow plan;

  /** The last event from another node, with the values that it writes. */
  private @Nullable RowEvent incoming;

  private Map<String, @Nullable Object> incomingValues = Map.of();
  private boolean overwritten;

  RowPlanner(NodeTarget target, WatchedTable table, List<Object> key, Bytes identity) {
    this.target = target;
    this.table = table;
    Map<String, @Nullable Object> row = table.rows.read(key);
    plan = new PlannedRow(key, identity, row, row, false);
  }

  void add(TargetTable.RowWrite write, boolean isOwn) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>(write.values());
    values.keySet().retainAll(table.columns);
    RowEvent event = write.event();
    RebuildCrossing crossing = cross(event, values);
    // A later write may replace a value whose meaning is unclear.
    unclear.removeIf(
        name -> event.type() == RowEvent.Type.DELETE || crossing.values().containsKey(name));
    unclear.addAll(crossing.unclear());
    if (!isOwn) {
      incoming = event;
      incomingValues = crossing.values();
      if (event.type() == RowEvent.Type.INSERT && plan.next() != null && !holds(incomingValues)) {
        lostInserts.add(plan.next());
      }
    }
    plan = plan.then(event.type(), crossing.values());
  }

  private RebuildCrossing cross(RowEvent event, Map<String, @Nullable Object> values) {
    return RebuildCrossing.of(target, table, event, plan.identity(), values, plan.was());
  }

  /**
   * Throws if a value's meaning is unclear.
   *
   * @param added the ids of the node's own events that are not on their way any more
   */
  PlannedRow finish(List<String> added) {
    if (!unclear.isEmpty()) {
      throw RebuildCrossing.unclearValues(table.found.name(), unclear);
    }
    boolean concurrent = false;
    for (RowEvent own : target.outbox.forRow(table.tracked.id(), plan.identity())) {
      if (!added.contains(own.id())) {
        plan = plan.then(own.type(), asStored(own));
        concurrent = true;
      }
    }
    if (concurrent && incoming != null) {
      overwritten =
          incoming.type() == RowEvent.Type.DELETE ? plan.next() != null : !holds(incomingValues);
      lostInserts.clear();
      if (overwritten && incoming.type() == RowEvent.Type.INSERT) {
        lostInserts.add(incomingValues);
      }
    }
    return plan;
  }

  /** The values of one of the node's own events, as any rebuild since has converted them. */
  private Map<String, @Nullable Object> asStored(RowEvent own) {
    Map<String, @Nullable Object> cells = table.cellsOf(own);
    RebuildCrossing crossing = cross(own, cells);
    Map<String, @Nullable Object> was = plan.was();
    if (was != null) {
      cells.replaceAll(
          (name, value) ->
              crossing.unclear().contains(name) || !crossing.values().containsKey(name)
                  ? was.get(name)
                  : value);
    }
    return cells;
  }

  private boolean holds(Map<String, @Nullable Object> values) {
    Map<String, @Nullable Object> row = plan.next();
    return row != null
        && values.keySet().stream()
            .allMatch(name -> Objects.deepEquals(values.get(name), row.get(name)));
  }

  /** Call it once the row is written. */
  void recordConflicts() {
    NodeStateStore state = target.file.notes();
    if (overwritten) {
      NodeKeys.add(state, NodeKeys.OVERWRITTEN, 1);
    }
    if (lostInserts.isEmpty()
        || target.position() < NodeKeys.count(state, NodeKeys.COPIED_THROUGH)) {
      return;
    }
    NodeKeys.add(state, NodeKeys.KEY_CONFLICTS, lostInserts.size());
    lostInserts.forEach(
        row ->
            target.keepRow(
                "conflict: two nodes inserted this key, and the other row won", table, row));
    target.warn(
        "Two nodes inserted the same key into "
            + table.found.name()
            + ". The later row wins, and each such conflict's other row is in the file's table _varve_discarded. Use keys that no two nodes can pick, such as UUIDs.");
  }
}
