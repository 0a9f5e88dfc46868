package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.rollout.internal.ColumnNameHistory;
import dev.varve.rollout.internal.RowEvent;
import dev.varve.rollout.internal.TargetTable;
import dev.varve.schema.Column;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Applies events to one replicated table of a node's SQLite file. */
record NodeTable(NodeTarget target, WatchedTable table) implements TargetTable {
  @Override
  public String hash() {
    return table.found.hash();
  }

  @Override
  public String revision() {
    return table.tracked.id()
        + "/"
        + table.tracked.eras().size()
        + "/"
        + hash()
        + target.versions(table).revision();
  }

  @Override
  public List<String> key() {
    return table.key();
  }

  @Override
  public @Nullable Column column(String name) {
    return table.column(name);
  }

  @Override
  public List<String> required() {
    return table.required;
  }

  @Override
  public ColumnNameHistory past() {
    return table.past;
  }

  @Override
  public boolean isNameReused(String name, RowEvent.Sender sender) {
    return sender.retired().getOrDefault(name, 0L) >= table.past.retired(name);
  }

  @Override
  public boolean getsWholeKeys() {
    return true;
  }

  @Override
  public Object convert(Column column, Object value) {
    return table.convert(column.name(), value);
  }

  @Override
  public Object nearestKey(Object value) {
    return value;
  }

  @Override
  public Bytes identify(List<Object> key) {
    return table.identify(key);
  }

  @Override
  public boolean hasRow(List<Object> key) {
    return table.rows.read(key) != null;
  }

  @Override
  public void write(List<RowWrite> writes) {
    Map<Bytes, RowPlanner> rows = new LinkedHashMap<>();
    List<String> own = new ArrayList<>();
    for (RowWrite write : writes) {
      Bytes identity = table.identify(write.key());
      boolean isOwn = target.outbox.contains(write.event().id());
      if (isOwn) {
        own.add(write.event().id());
      } else if (VersionMarks.isAhead(write.event(), target.versions(table))) {
        throw RebuildCrossing.notRebuiltYet(table.found.name());
      }
      // After the node's own event, the row has had its values since the application wrote them.
      if (!isOwn || rows.containsKey(identity)) {
        rows.computeIfAbsent(
                identity, first -> new RowPlanner(target, table, write.key(), identity))
            .add(write, isOwn);
      }
    }
    List<PlannedRow> plans = new ArrayList<>();
    rows.values().forEach(row -> plans.add(row.finish(own)));
    new PlannedRowWriter(target, table).write(plans);
    own.forEach(target.outbox::remove);
    rows.values().forEach(RowPlanner::recordConflicts);
  }
}
