package dev.varve.contract.internal.trial;

import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the values that do not come back when a file deletes a table's rows and then restores them:
 * a column that the restore leaves out, or a child's reference that ON DELETE SET NULL cleared.
 */
record PartialRestores(TrialRun trial, List<TrialStep> steps) {
  List<RowLosses.Overwrite> after(List<RowLosses.Deletion> deletions) {
    List<RowLosses.Overwrite> lost = new ArrayList<>();
    for (TrialStep step : steps) {
      List<RowLosses.Deletion> own =
          deletions.stream().filter(each -> each.statement().equals(step.statement())).toList();
      // The rules about rebuilds report what a DROP loses.
      if (own.isEmpty()
          || step.statement().first().is("DROP")
          || !own.stream().allMatch(RowLosses.Deletion::kept)) {
        continue;
      }
      for (SqlTable table : trial.tables()) {
        table.columns().stream()
            .filter(
                column ->
                    column.generatedSql() == null
                        && isLost(step, table, SqlToken.fold(column.name())))
            .forEach(
                column -> lost.add(new RowLosses.Overwrite(step.statement(), table, column, true)));
      }
    }
    return lost;
  }

  private boolean isLost(TrialStep step, SqlTable table, String column) {
    RowPlaces places = new RowPlaces(trial);
    TableRows marked = trial.marked(table.name());
    return trial.isRecognisable(table.name(), column)
        && places
            .placeOf(table, step.before().values())
            .filter(rows -> rows.varies(column))
            .isPresent()
        && places
            .placeOf(table, step.after().values())
            .filter(rows -> !rows.varies(column))
            .isPresent()
        && places
            .placeOf(table, trial.atEnd())
            .filter(rows -> rows.countOf(marked) > 1 && !rows.varies(column))
            .isPresent()
        && trial.valuesMovedTo(table, column).isEmpty();
  }
}
