package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.spi.node.ChangeCapture;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.rollout.internal.EventApplier;
import dev.varve.rollout.internal.RowEvent;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Turns the keys that a node's triggers logged into events in the outbox, by reading their rows,
 * during one transaction. Also runs any pending scan for rows that were deleted without a trigger.
 */
final class ChangeLogDrainer {
  private static final int BATCH = 200;

  private final NodeTarget target;
  private final NodeStateStore nodeStateStore;
  private final ChangeCapture capture;
  private final EventApplier applier;
  private final Set<List<Object>> done = new HashSet<>();

  ChangeLogDrainer(NodeTarget target) {
    this.target = target;
    nodeStateStore = target.file.notes();
    capture = target.file.capture();
    applier = new EventApplier(target);
  }

  static boolean isDue(NodeFile file) {
    return !file.capture().oldest(1).isEmpty()
        || file.notes().count(NodeKeys.SWEEPS, NodeKeys.past(NodeKeys.SWEEPS)) > 0;
  }

  /** Whether the log starts with rows that were there before their table was watched. */
  static boolean isAtBaseline(NodeFile file) {
    return file.capture().oldest(1).stream()
        .anyMatch(line -> line.cause() == ChangeCapture.Cause.BASELINE);
  }

  /** Does what the transaction has room for, and tells whether that was all. */
  boolean run() {
    if (nodeStateStore.count(NodeKeys.SWEEPS, NodeKeys.past(NodeKeys.SWEEPS)) > 0) {
      for (WatchedTable table : target.tables.watched().values()) {
        while (TableSweep.advance(target, table)) {
          if (target.isFull()) {
            return false;
          }
        }
      }
    }
    while (true) {
      List<ChangeCapture.LoggedChange> batch = capture.oldest(BATCH);
      if (batch.isEmpty()) {
        return true;
      }
      for (int i = 0; i < batch.size(); i++) {
        ChangeCapture.LoggedChange line = batch.get(i);
        target.tables.withId(line.id()).ifPresent(table -> take(table, line));
        if (target.isFull() && (batch.size() == BATCH || i < batch.size() - 1)) {
          capture.deleteLogThrough(line.position());
          return false;
        }
      }
      capture.deleteLogThrough(batch.get(batch.size() - 1).position());
    }
  }

  private void take(WatchedTable table, ChangeCapture.LoggedChange line) {
    List<Object> key = table.keyOf(line);
    if (key == null) {
      target.warn("Rows of " + table.found.name() + " with null in their key are left out.");
      return;
    }
    Bytes identity = table.identify(key);
    if (!done.add(List.of(line.id(), line.cause(), identity))) {
      return;
    }
    Map<String, @Nullable Object> row = table.rows.read(key);
    RowDigests known = table.known(identity);
    if (line.cause() == ChangeCapture.Cause.BASELINE) {
      if (row != null && known == null) {
        table.remember(identity, row, new RowDigests(Map.of(), true));
      }
    } else if (row == null) {
      table.remember(identity, null);
      target.send(table, identity, RowEvent.Type.DELETE, table.keyed(key));
    } else if (known == null) {
      table.remember(identity, row);
      if (!isRepeated(table, identity, row)) {
        target.send(table, identity, RowEvent.Type.INSERT, row);
      }
    } else {
      boolean rebuilt = line.cause() == ChangeCapture.Cause.RESCAN;
      update(
          table,
          identity,
          row,
          rebuilt ? converted(table, identity, row, known) : known,
          line.cause());
    }
  }

  /** Each node's own migration converts its values to a new type, so that is no write. */
  private static RowDigests converted(
      WatchedTable table, Bytes identity, Map<String, @Nullable Object> row, RowDigests known) {
    Map<String, @Nullable Object> values = new HashMap<>();
    table.changed(row, known).stream()
        .filter(column -> table.isConverted(column, row.get(column), known))
        .forEach(column -> values.put(column, row.get(column)));
    return values.isEmpty() ? known : table.remember(identity, values, known);
  }

  /**
   * An update carries its whole row. But where the rest of the row may be older than what other
   * nodes have, it carries only what changed: when a migration wrote it, or its events are parked.
   */
  private void update(
      WatchedTable table,
      Bytes identity,
      Map<String, @Nullable Object> row,
      RowDigests known,
      ChangeCapture.Cause cause) {
    List<String> changed = table.changed(row, known);
    List<String> added =
        table.columns.stream().filter(c -> !known.byColumn().containsKey(table.idOf(c))).toList();
    Map<String, @Nullable Object> some = new LinkedHashMap<>(row);
    some.keySet().removeIf(column -> !changed.contains(column) && !table.key().contains(column));
    boolean migrating =
        cause == ChangeCapture.Cause.RESCAN || (!added.isEmpty() && added.containsAll(changed));
    // An unsent row's digests may have been taken after the write that is being looked for.
    if (changed.isEmpty() && (migrating || !(known.unsent() || isHeld(table, identity)))) {
      return;
    }
    if (!changed.isEmpty() && (migrating || wouldWait(table, some))) {
      table.remember(identity, some, known);
      if (!isRepeated(table, identity, some)) {
        target.send(table, identity, RowEvent.Type.AMEND, some);
      }
    } else {
      table.remember(identity, row);
      target.send(table, identity, RowEvent.Type.UPDATE, row);
    }
  }

  /** The values that a rebuild holds back may include the write that the log tells of. */
  private boolean isHeld(WatchedTable table, Bytes identity) {
    return target.versions(table).unfinished().stream()
        .anyMatch(
            rebuild -> HeldRow.read(nodeStateStore, table.tracked.id(), rebuild, identity) != null);
  }

  private boolean isRepeated(
      WatchedTable table, Bytes identity, Map<String, @Nullable Object> values) {
    return wouldWait(table, values) && RepeatedBackfill.isParked(target, table, identity, values);
  }

  private boolean wouldWait(WatchedTable table, Map<String, @Nullable Object> values) {
    return target.hasParkedEvents(table.found.name())
        && applier.wouldWait(target.event(table, "", RowEvent.Type.AMEND, values));
  }
}
