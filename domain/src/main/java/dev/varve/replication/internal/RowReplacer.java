package dev.varve.replication.internal;

import dev.varve.error.spi.InvalidValueException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Replaces local rows with a peer's, and keeps the replaced ones in {@code _varve_discarded}. */
record RowReplacer(NodeTarget target, WatchedTable table, ComparedTable compared, String why) {

  /** What replacing the row with this key takes. */
  PlannedRow plan(List<Object> key, RowStates.RowState theirs) {
    Map<String, @Nullable Object> next =
        theirs.exists() ? compared.rowOf(table, theirs.values()) : null;
    return new PlannedRow(key, table.identify(key), table.rows.read(key), next, false);
  }

  long digest(@Nullable Map<String, @Nullable Object> row) {
    return row == null ? 0 : ComparedTable.digest(compared.valuesOf(table, row));
  }

  /** Rows that the table refuses one by one may fit together, as when they swap unique values. */
  void replace(List<PlannedRow> plans, TableTally tally) {
    List<PlannedRow> refused = new ArrayList<>();
    for (PlannedRow plan : plans) {
      tally.add(plan.key(), plan.was() != null, plan.next() != null);
      if (!write(List.of(plan))) {
        refused.add(plan);
      }
    }
    if (!refused.isEmpty() && !write(refused)) {
      tally.refused += refused.size();
    }
  }

  private boolean write(List<PlannedRow> plans) {
    try {
      new PlannedRowWriter(target, table).write(plans);
    } catch (InvalidValueException refusal) {
      return false;
    }
    plans.stream()
        .flatMap(plan -> Stream.ofNullable(plan.was()))
        .forEach(row -> target.keepRow(why, table, row));
    return true;
  }
}
