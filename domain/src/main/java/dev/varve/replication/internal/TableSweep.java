package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.rollout.internal.RowEvent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Compares one table's rows with their digests, a batch at a time. It sends a delete for each row
 * that is gone. After a rebuild, it holds back the values that differ.
 */
final class TableSweep {
  private static final int BATCH = 200;

  private final NodeTarget target;
  private final WatchedTable table;
  private final NodeStateStore state;
  private final @Nullable TableRebuild rebuild;
  private final Map<Integer, ColumnChanges> changes = new TreeMap<>();

  private TableSweep(NodeTarget target, WatchedTable table) {
    this.target = target;
    this.table = table;
    state = target.file.notes();
    rebuild = target.versions(table).scanning();
    if (rebuild != null) {
      changes.putAll(rebuild.changes());
    }
  }

  /** Does one batch if the table has a sweep under way, and tells whether it had. */
  static boolean advance(NodeTarget target, WatchedTable table) {
    byte[] from = target.file.notes().get(NodeKeys.sweep(table.tracked.id()));
    if (from != null) {
      new TableSweep(target, table).sweep(Bytes.wrap(from));
    }
    return from != null;
  }

  private void sweep(Bytes from) {
    SortedMap<Bytes, RowDigests> known =
        WatchedTable.knownFrom(state, table.tracked.id(), from, BATCH);
    List<Bytes> gone = new ArrayList<>();
    known.forEach(
        (identity, digests) -> {
          if (!check(identity, digests)) {
            gone.add(identity);
          }
        });
    boolean ended = known.size() < BATCH;
    if (rebuild != null) {
      TableRebuild next = rebuild.with(rebuild.rows() + known.size(), changes);
      target.save(table, target.versions(table).with(ended ? next.scanned() : next));
    }
    for (Bytes identity : gone) {
      List<Object> key = table.keyIn(identity);
      table.remember(identity, null);
      target.send(table, table.identify(key), RowEvent.Type.DELETE, table.keyed(key));
    }
    if (ended) {
      state.delete(NodeKeys.sweep(table.tracked.id()));
    } else {
      state.put(NodeKeys.sweep(table.tracked.id()), known.lastKey().plus(0).array());
    }
  }

  /** Returns whether the row exists. */
  private boolean check(Bytes identity, RowDigests known) {
    List<Object> key = table.keyIn(identity);
    Map<String, @Nullable Object> row = table.rows.read(key);
    if (row == null) {
      count(table.key().get(0), identity, 0);
      return false;
    }
    Bytes now = table.identify(key);
    if (!now.equals(identity)) {
      // The key's type or collation has changed.
      table.remember(identity, null);
      table.remember(now, Map.of(), known);
    }
    if (rebuild != null) {
      hold(rebuild, now, row, known);
    }
    return true;
  }

  private void hold(
      TableRebuild holder, Bytes identity, Map<String, @Nullable Object> row, RowDigests known) {
    Map<String, @Nullable Object> changed = new HashMap<>();
    Map<Integer, Long> held = new TreeMap<>();
    for (String column : table.changed(row, known)) {
      Object value = row.get(column);
      changed.put(column, value);
      // A change of the column's type converts incoming values in the same way.
      if (!table.isConverted(column, value, known)) {
        long digest = RowDigests.of(value);
        held.put(table.idOf(column), digest);
        count(column, identity, digest);
      }
    }
    if (!changed.isEmpty()) {
      table.remember(identity, changed, known);
    }
    if (!held.isEmpty()) {
      state.put(
          HeldRow.key(table.tracked.id(), holder, identity),
          new HeldRow(known.byColumn(), held).encode());
    }
  }

  private void count(String column, Bytes identity, long digest) {
    int id = table.idOf(column);
    changes.put(id, changes.getOrDefault(id, ColumnChanges.none(column)).plus(identity, digest));
  }
}
