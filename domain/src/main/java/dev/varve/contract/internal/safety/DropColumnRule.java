package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.AlterationRule;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trial.TrialRun;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Lint rule {@code drop-column}: reports a column whose values are lost, by a drop or by a rebuild
 * that omits it.
 */
public final class DropColumnRule extends AlterationRule {
  public DropColumnRule() {
    super(
        "drop-column",
        LintSeverity.ERROR,
        "Its values are gone for good, and code that still reads the column fails.",
        "Stop using it in one release, and drop it in a later one with: -- varve:allow drop-column: <why>");
  }

  @Override
  protected Stream<LintFinding> check(TableAlteration change, TableEdit successor, TrialRun trial) {
    List<SqlColumn> missing = change.missingColumns();
    List<LintFinding> findings = new ArrayList<>();
    for (SqlColumn column : change.before().columns()) {
      boolean dropped = change.old().droppedColumn(column.name()).isPresent();
      String name = "Column " + change.name() + "." + column.name();
      if (missing.contains(column)) {
        String what =
            dropped || !change.isRebuild()
                ? " is dropped, with its values."
                : " is not in the rebuilt table, so its values are lost.";
        if (!change.isRebuild() && trial.copiesFrom(change.before(), column.name())) {
          what = " is dropped, and lint cannot find all of its values elsewhere.";
        }
        if (trial.valuesMovedTo(change.before(), column.name()).isEmpty()) {
          findings.add(finding(change.dropOf(column), change.name(), name + what));
        }
      } else if (dropped && column.generatedSql() == null && !isRefilled(change, column, trial)) {
        findings.add(
            finding(
                change.dropOf(column),
                change.name(),
                name + " is dropped and added again, without its values."));
      }
    }
    return findings.stream();
  }

  /** A conversion leaves no marked value, so there the statement that read the column must do. */
  private static boolean isRefilled(TableAlteration change, SqlColumn column, TrialRun trial) {
    String name = SqlToken.fold(column.name());
    if (trial.repeatsOneValue(change.before().name(), name, change.name())) {
      return trial.valuesMovedTo(change.before(), name).isPresent();
    }
    boolean takenOver =
        change.old().renamedColumns().contains(name) || change.old().update(name).isPresent();
    return trial.holders(change.before().name(), name, change.name()).contains(name)
        || trial.valuesMovedTo(change.before(), name).isPresent()
        || (takenOver && (change.old().savesColumn(name) || trial.reads(name)));
  }
}
