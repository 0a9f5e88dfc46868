package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.replication.internal.TableRebuild.RebuildStage;
import dev.varve.rollout.internal.RowEvent;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What one event's values mean after this node's rebuilds. If a rebuild turned 12 into 1200, then
 * an older node's 12 means "unchanged", and its 13 means something that only the migration knows.
 *
 * @param values those that can be written
 * @param unclear the columns whose new value cannot be told
 */
record RebuildCrossing(Map<String, @Nullable Object> values, Set<String> unclear) {

  /** {@code row} is the row as it is now, if there is one. */
  static RebuildCrossing of(
      NodeTarget target,
      WatchedTable table,
      RowEvent event,
      Bytes identity,
      Map<String, @Nullable Object> values,
      @Nullable Map<String, @Nullable Object> row) {
    TableVersions versions = target.versions(table);
    if (versions.rebuilds().isEmpty() || event.type() == RowEvent.Type.DELETE) {
      return new RebuildCrossing(values, Set.of());
    }
    RebuildCrossing crossing = new RebuildCrossing(new LinkedHashMap<>(values), new TreeSet<>());
    for (TableRebuild rebuild : versions.rebuilds()) {
      boolean older = versions.precedes(VersionMarks.writtenAt(event), rebuild);
      if (!rebuild.changes().isEmpty() && (older || rebuild.stage() != RebuildStage.DONE)) {
        HeldRow held = HeldRow.read(target.file.notes(), table.tracked.id(), rebuild, identity);
        crossing.dropUnchanged(table, held, row);
        if (older) {
          crossing.findConverted(table, rebuild, held, row);
          crossing.findDerived(table, rebuild, held, event);
        }
      }
    }
    return crossing;
  }

  /** A value that the row had before the rebuild must not undo what changed it. */
  private void dropUnchanged(
      WatchedTable table, @Nullable HeldRow held, @Nullable Map<String, @Nullable Object> row) {
    if (held != null && row != null) {
      values
          .entrySet()
          .removeIf(
              cell -> {
                int column = table.idOf(cell.getKey());
                return held.after().containsKey(column) && held.hadValue(column, cell.getValue());
              });
    }
  }

  private void findConverted(
      WatchedTable table,
      TableRebuild rebuild,
      @Nullable HeldRow held,
      @Nullable Map<String, @Nullable Object> row) {
    values.forEach(
        (name, value) -> {
          int column = table.idOf(name);
          boolean same =
              row != null
                  && (held == null || !held.after().containsKey(column))
                  && (table.key().contains(name) || Objects.deepEquals(row.get(name), value));
          if (rebuild.mayConvert(column) && !same) {
            unclear.add(name);
          }
        });
  }

  /** A column that the rebuild filled may have been computed from one that it dropped. */
  private void findDerived(
      WatchedTable table, TableRebuild rebuild, @Nullable HeldRow held, RowEvent event) {
    boolean changesDropped =
        rebuild.dropped().entrySet().stream()
            .filter(column -> event.row().containsKey(column.getKey()))
            .anyMatch(
                column ->
                    held == null
                        || !held.hadValue(column.getValue(), event.row().get(column.getKey())));
    if (changesDropped) {
      table.columns.stream()
          .filter(
              name ->
                  rebuild.added().contains(table.idOf(name))
                      && rebuild.mayConvert(table.idOf(name)))
          .forEach(unclear::add);
    }
  }

  static InvalidValueException unclearValues(String table, Set<String> columns) {
    return new InvalidValueException(
        ErrorCode.INCOMPATIBLE_SCHEMA,
        "it was written before the rebuild of %s, which changed values of %s here, so its value may mean something else now"
            .formatted(table, String.join(", ", columns)),
        "Migrate every node");
  }

  static InvalidValueException notRebuiltYet(String table) {
    return new InvalidValueException(
        ErrorCode.INCOMPATIBLE_SCHEMA,
        "it was written after a rebuild of "
            + table
            + " that changed values, and this node has not run that rebuild",
        "Migrate this node");
  }
}
