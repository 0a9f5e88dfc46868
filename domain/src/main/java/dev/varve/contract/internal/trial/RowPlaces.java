package dev.varve.contract.internal.trial;

import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** Finds a marked table's rows during a trial, in which the table may be renamed or rebuilt. */
record RowPlaces(TrialRun trial) {
  /**
   * The tables whose rows a statement changed, and those that it names in case it could not run.
   */
  List<SqlTable> candidates(TrialStep step) {
    if (step.before().isEmpty() && step.ownWrite().isEmpty()) {
      return List.of();
    }
    return trial.tables().stream()
        .filter(
            table -> {
              TableRows before = step.before().get(SqlToken.fold(table.name()));
              return step.code().mentions(table.name())
                  || (!step.before().isEmpty()
                      && (before == null
                          || !before.equals(step.after().get(SqlToken.fold(table.name())))));
            })
        .toList();
  }

  /** Where a table's rows are: in the table of its name, or else in one that has its own values. */
  Optional<TableRows> placeOf(SqlTable table, Collection<TableRows> tables) {
    TableRows marked = trial.marked(table.name());
    return tables.stream()
        .filter(rows -> SqlToken.sameName(rows.name(), table.name()))
        .findFirst()
        .or(
            () ->
                tables.stream()
                    .filter(
                        rows ->
                            !rows.temporary()
                                && trial.marked(rows.name()).rows().isEmpty()
                                && !marked.rows().isEmpty())
                    .filter(
                        rows ->
                            marked.columns().stream()
                                .allMatch(
                                    column ->
                                        marked.values(column).stream()
                                            .anyMatch(value -> rows.holds(column, value))))
                    .findFirst());
  }

  boolean targets(RowWrite write, TrialStep step, SqlTable table) {
    String name = placeOf(table, step.before().values()).map(TableRows::name).orElse(table.name());
    return write.target().equals(SqlToken.fold(name))
        || SqlToken.fold(name).endsWith("." + write.target());
  }

  /**
   * Whether a write names no marked table, since it goes through a view or is built at run time.
   */
  boolean hidesTarget(RowWrite write, TrialStep step) {
    return step.code().isDynamic()
        || step.before().keySet().stream()
            .noneMatch(name -> name.equals(write.target()) || name.endsWith("." + write.target()));
  }
}
