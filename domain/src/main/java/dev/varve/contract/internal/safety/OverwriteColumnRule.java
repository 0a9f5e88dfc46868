package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.trace.ExecutedStatement;
import dev.varve.contract.internal.trace.InsertSelect;
import dev.varve.contract.internal.trace.MigrationEffects;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trial.RowLosses;
import dev.varve.contract.internal.trial.TrialRun;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.migrations.internal.SqlToken;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Lint rule {@code overwrite-column}: reports a column that gets, in every row, a value which comes
 * from no row: a constant, a null, or in SQLite the name of a missing column.
 */
public final class OverwriteColumnRule extends ChangeRule {
  private static final Pattern TIME_OF_CHANGE =
      Pattern.compile("(?:.*_)?(?:updated|modified)(?:_.*)?");

  public OverwriteColumnRule() {
    super(
        "overwrite-column",
        RuleGroup.SAFETY,
        LintSeverity.ERROR,
        "The column is still there, and what each row held in it is gone for good.",
        "Choose the rows with a WHERE, such as WHERE column IS NULL. If no value is needed, say so: -- varve:allow overwrite-column: <why>");
  }

  @Override
  public List<LintFinding> check(MigrationEffects file, ContractSettings contract) {
    List<LintFinding> findings = new ArrayList<>();
    for (RowLosses.Overwrite overwrite : file.trial().losses().overwrites()) {
      if (!isDroppedAnyway(overwrite, file) && !isRoutine(overwrite, file)) {
        file.stepOf(overwrite.statement())
            .ifPresent(step -> findings.add(describe(overwrite, step)));
      }
    }
    if (contract.engine() != TargetEngine.POSTGRESQL) {
      file.alterations()
          .forEach(change -> findings.addAll(namesCopiedAsText(change, file.trial())));
    }
    return findings;
  }

  private LintFinding describe(RowLosses.Overwrite overwrite, ExecutedStatement step) {
    String table = overwrite.table().name();
    String column = table + "." + overwrite.column().name();
    if (overwrite.byDeletion()) {
      return finding(
              step.location(),
              table,
              "The file keeps the rows that this deletes, but " + column + " loses its values.")
          .withFix("Save " + column + " before the deletion, and restore it afterwards.");
    }
    return finding(
        step.location(),
        table,
        "This overwrites " + column + " in every row, with a value that comes from no row.");
  }

  private static boolean isDroppedAnyway(RowLosses.Overwrite overwrite, MigrationEffects file) {
    return file.alterationOf(overwrite.table())
        .filter(
            change ->
                change.missingColumns().contains(overwrite.column())
                    || change.old().droppedColumn(overwrite.column().name()).isPresent())
        .isPresent();
  }

  /** Filling a column that the previous file added, or stamping the time of the change. */
  private static boolean isRoutine(RowLosses.Overwrite overwrite, MigrationEffects file) {
    String sql = SqlToken.fold(overwrite.statement().sql());
    String column = overwrite.column().name();
    if (TIME_OF_CHANGE.matcher(TracedColumn.snake(column)).matches()
        && Stream.of("now", "current_", "unixepoch").anyMatch(sql::contains)) {
      return true;
    }
    return !overwrite.statement().first().is("ALTER")
        && file.addedByPreviousFile().contains(overwrite.table().name() + "." + column)
        && file.trial().onlyValue(overwrite.table().name(), column).isPresent();
  }

  /** SQLite takes a name in double quotes for a string if no column has that name. */
  private List<LintFinding> namesCopiedAsText(TableAlteration change, TrialRun trial) {
    List<LintFinding> findings = new ArrayList<>();
    for (TracedColumn column : change.columns()) {
      for (InsertSelect select :
          change.was(column).isEmpty() ? change.copies() : List.<InsertSelect>of()) {
        select
            .value(column.name())
            .filter(value -> value.size() == 1 && value.get(0).kind() == SqlToken.Kind.QUOTED)
            .map(value -> value.get(0).value())
            .filter(name -> trial.onlyValue(change.name(), column.name()).equals(Optional.of(name)))
            .ifPresent(
                name ->
                    findings.add(
                        finding(
                                change.within(select.location()),
                                change.name(),
                                "The old table has no column "
                                    + name
                                    + ", so SQLite writes the text '"
                                    + name
                                    + "' into "
                                    + column
                                    + " in every row.")
                            .withFix(
                                "Leave "
                                    + column.name()
                                    + " out of both lists of the INSERT ... SELECT, or give it a value.")));
      }
    }
    return findings;
  }
}
