package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.rollout.internal.ColumnNameHistory;
import dev.varve.rollout.internal.RowEvent;
import dev.varve.rollout.internal.TargetTable;
import dev.varve.schema.Column;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Applies events to one replicated table of a node's SQLite file. */
record NodeTable(NodeTarget target, WatchedTable table) implements TargetTable {
  /**
   * What is to become of one row.
   *
   * @param anew whether it was deleted on the way, so that columns which are not set start again
   */
  private record PlannedRow(
      List<Object> key,
      Bytes identity,
      @Nullable Map<String, @Nullable Object> was,
      @Nullable Map<String, @Nullable Object> next,
      boolean anew) {
    PlannedRow then(RowEvent.Type type, Map<String, @Nullable Object> values) {
      if (type == RowEvent.Type.DELETE || (type == RowEvent.Type.AMEND && next == null)) {
        return new PlannedRow(key, identity, was, null, true);
      }
      Map<String, @Nullable Object> merged = new LinkedHashMap<>(next == null ? Map.of() : next);
      merged.putAll(values);
      return new PlannedRow(key, identity, was, merged, anew);
    }
  }

  @Override
  public String hash() {
    return table.found.hash();
  }

  @Override
  public String revision() {
    return table.tracked.id() + "/" + table.tracked.eras().size() + "/" + hash();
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
    return table.found.sql().columns().stream()
        .filter(one -> one.notNull() && one.defaultSql() == null && one.generatedSql() == null)
        .map(SqlColumn::name)
        .toList();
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
    if (!table.found.sql().triggers().isEmpty()) {
      target.file.suppressTriggerWrites(target.tables.muted());
    }
    try {
      target.file.atomically(() -> carryOut(plan(writes)));
    } catch (SqlDatabaseException failure) {
      if (failure.kind() != SqlDatabaseException.Kind.REJECTED) {
        throw failure;
      }
      throw new InvalidValueException(failure.getMessage(), "Correct the row");
    }
  }

  private List<PlannedRow> plan(List<RowWrite> writes) {
    Map<Bytes, PlannedRow> plans = new LinkedHashMap<>();
    for (RowWrite write : writes) {
      Bytes identity = table.identify(write.key());
      PlannedRow plan = plans.get(identity);
      boolean own = target.outbox.remove(write.event().id());
      if (plan == null && own) {
        // The node's own event: the row has had these values since the application wrote them.
        continue;
      } else if (plan == null) {
        Map<String, @Nullable Object> row = table.rows.read(write.key());
        plan = new PlannedRow(write.key(), identity, row, row, false);
      }
      Map<String, @Nullable Object> values = new LinkedHashMap<>(write.values());
      values.keySet().retainAll(table.columns);
      plans.put(identity, plan.then(write.event().type(), values));
    }
    return plans.values().stream().map(this::withOwnEvents).toList();
  }

  /** The node's own events that are still on their way will come after these in the stream. */
  private PlannedRow withOwnEvents(PlannedRow before) {
    PlannedRow plan = before;
    for (RowEvent own : target.outbox.forRow(table.tracked.id(), plan.identity)) {
      plan = plan.then(own.type(), table.cellsOf(own));
    }
    return plan;
  }

  /**
   * Deletes, then updates, then inserts, since SQLite checks a unique index row by row. Where no
   * trigger of the application can tell, rows that go together are deleted and inserted again.
   */
  private void carryOut(List<PlannedRow> plans) {
    boolean inPlace = plans.size() == 1 || !table.found.sql().triggers().isEmpty();
    List<JointRowUpdate.RowChange> updates = new ArrayList<>();
    List<Map<String, @Nullable Object>> inserts = new ArrayList<>();
    for (PlannedRow plan : plans) {
      Map<String, @Nullable Object> was = plan.was;
      Map<String, @Nullable Object> next = plan.next;
      if (was != null
          && next != null
          && inPlace
          && (!plan.anew || next.size() == table.columns.size())) {
        Map<String, @Nullable Object> changed = new LinkedHashMap<>(next);
        changed.entrySet().removeIf(c -> Objects.deepEquals(c.getValue(), was.get(c.getKey())));
        if (!changed.isEmpty()) {
          updates.add(new JointRowUpdate.RowChange(plan.key, was, changed));
        }
        continue;
      }
      if (was != null) {
        table.rows.delete(plan.key);
      }
      if (next != null) {
        inserts.add(next);
      }
    }
    new JointRowUpdate(target.file, table).run(updates);
    inserts.forEach(table.rows::insert);
    plans.forEach(plan -> table.remember(plan.identity, table.rows.read(plan.key)));
  }
}
