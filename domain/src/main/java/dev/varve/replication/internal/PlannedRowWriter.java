package dev.varve.replication.internal;

import dev.varve.error.spi.InvalidValueException;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes rows that come from other nodes to one table, and stores their digests. */
record PlannedRowWriter(NodeTarget target, WatchedTable table) {

  /**
   * Writes all or nothing. Throws an {@link InvalidValueException} if the table refuses the rows.
   */
  void write(List<PlannedRow> plans) {
    boolean hasTriggers = !table.found.sql().triggers().isEmpty();
    if (hasTriggers) {
      target.file.suppressTriggerWrites(target.tables.muted());
      if (table.mayRollBack) {
        // Such a refusal would end the whole transaction, so there can be no second attempt.
        target.file.rewriteTriggers(table.found.sql(), PlannedRowWriter::withoutRaise);
      }
    }
    String refusal = attempt(plans, hasTriggers);
    // The writing node has already run the application's checks, on steps that this one never sees.
    if (refusal != null
        && hasTriggers
        && !refusal.contains("constraint failed")
        && target.file.rewriteTriggers(table.found.sql(), PlannedRowWriter::withoutRaise)) {
      refusal = attempt(plans, true);
    }
    if (refusal != null) {
      throw new InvalidValueException(refusal, "Correct the row");
    }
    for (PlannedRow plan : plans) {
      table.remember(
          plan.identity(), isStoredAsPlanned(plan) ? plan.next() : table.rows.read(plan.key()));
    }
  }

  /** Defaults fill missing columns, and a column's affinity may convert a real. */
  private boolean isStoredAsPlanned(PlannedRow plan) {
    Map<String, @Nullable Object> next = plan.next();
    return next == null
        || (plan.was() == null && next.size() == table.columns.size() && table.keepsAll(next));
  }

  /** Returns SQLite's reason if it refuses. */
  private @Nullable String attempt(List<PlannedRow> plans, boolean hasTriggers) {
    try {
      if (!hasTriggers
          && plans.size() == 1
          && (plans.get(0).was() == null || !plans.get(0).anew())) {
        // One statement, which is atomic by itself.
        carryOut(plans, true);
      } else {
        target.file.atomically(() -> carryOut(plans, hasTriggers || plans.size() == 1));
      }
      return null;
    } catch (SqlDatabaseException failure) {
      if (failure.kind() != SqlDatabaseException.Kind.REJECTED) {
        throw failure;
      }
      return failure.getMessage();
    }
  }

  /** A trigger's definition with NULL for each {@code RAISE(...)}, so that the rest still runs. */
  private static String withoutRaise(String definition) {
    SqlTokens tokens = SqlTokens.of(definition, Dialect.SQLITE);
    StringBuilder rewritten = new StringBuilder();
    int copied = 0;
    for (int i = 0; i < tokens.size(); i++) {
      if (tokens.hasAt(i, "RAISE", "(")) {
        rewritten.append(definition, copied, tokens.get(i).offset()).append("NULL");
        i = tokens.after(i + 1) - 1;
        copied = tokens.get(i).end();
      }
    }
    return rewritten.append(definition.substring(copied)).toString();
  }

  /**
   * Deletes, then updates, then inserts, since SQLite checks a unique index row by row. Unless
   * {@code inPlace}, rows that go together are deleted and inserted again.
   */
  private void carryOut(List<PlannedRow> plans, boolean inPlace) {
    List<JointRowUpdate.RowChange> updates = new ArrayList<>();
    List<Map<String, @Nullable Object>> inserts = new ArrayList<>();
    for (PlannedRow plan : plans) {
      Map<String, @Nullable Object> was = plan.was();
      Map<String, @Nullable Object> next = plan.next();
      if (was != null
          && next != null
          && inPlace
          && (!plan.anew() || next.size() == table.columns.size())) {
        Map<String, @Nullable Object> changed = new LinkedHashMap<>(next);
        changed.entrySet().removeIf(c -> Objects.deepEquals(c.getValue(), was.get(c.getKey())));
        if (!changed.isEmpty()) {
          updates.add(new JointRowUpdate.RowChange(plan.key(), was, changed));
        }
        continue;
      }
      if (was != null) {
        table.rows.delete(plan.key());
      }
      if (next != null) {
        inserts.add(next);
      }
    }
    new JointRowUpdate(target.file, table).run(updates);
    inserts.forEach(table.rows::insert);
  }
}
