package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.AlterationRule;
import dev.varve.contract.internal.trace.InsertSelect;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trace.TypeKind;
import dev.varve.contract.internal.trial.TrialRun;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Lint rule {@code not-null-without-default}: reports a column that becomes NOT NULL while existing
 * rows get no value for it.
 */
public final class NotNullWithoutDefaultRule extends AlterationRule {
  public NotNullWithoutDefaultRule() {
    super(
        "not-null-without-default",
        LintSeverity.ERROR,
        "It runs on an empty database, and fails on one that has rows.",
        "Give the column a DEFAULT, or fill it for the existing rows first.");
  }

  /** Whether an engine's error message reports this same problem. */
  public static boolean matchesEngineError(String words) {
    return words.startsWith("Cannot add a NOT NULL column")
        || words.endsWith("contains null values");
  }

  @Override
  protected Stream<LintFinding> check(TableAlteration change, TableEdit successor, TrialRun trial) {
    List<LintFinding> findings = new ArrayList<>();
    for (TracedColumn column : change.columns()) {
      SqlColumn was = change.was(column).filter(old -> !change.isReplaced(old)).orElse(null);
      if (column.facts().notNull()
          && (was == null
              ? leavesEmpty(change, column)
              : !was.notNull() && keepsNulls(change, column, was))
          && !isEmptiedFirst(change, column, trial)) {
        LintFinding finding =
            finding(
                change.location(TablePart.column(column.name())),
                change.name(),
                "Column "
                    + column
                    + (was == null
                        ? " is new and NOT NULL, and existing rows get no value."
                        : " becomes NOT NULL, and nothing fills the rows where it is null."));
        findings.add(
            was == null
                ? finding
                : finding.withFix(
                    "Fill those rows first with an UPDATE, or with COALESCE in the copy."));
      }
    }
    return findings.stream();
  }

  private static boolean isEmptiedFirst(
      TableAlteration change, TracedColumn column, TrialRun trial) {
    int declared = change.location(TablePart.column(column.name())).offset();
    return trial.losses().deletions().stream()
        .anyMatch(
            deletion ->
                !deletion.kept()
                    && deletion.statement().first().offset() <= declared
                    && deletion.table().name().equals(change.before().name()));
  }

  private static boolean leavesEmpty(TableAlteration change, TracedColumn column) {
    boolean rowid =
        column.table().dialect() == Dialect.SQLITE
            && column.kind() == TypeKind.INTEGER
            && column.table().facts().primaryKey().equals(List.of(column.name()));
    boolean copied = change.copies().stream().anyMatch(select -> select.fills(column.name()));
    // An UPDATE comes too late for a column that is NOT NULL from the start.
    boolean filledInPlace =
        change
            .old()
            .added(column.name())
            .filter(
                first -> first.fillsItself() || (!first.facts().notNull() && change.fills(column)))
            .isPresent();
    return !column.fillsItself() && !rowid && !copied && !filledInPlace;
  }

  private static boolean keepsNulls(TableAlteration change, TracedColumn column, SqlColumn was) {
    return !change.before().primaryKey().contains(was.name())
        && !change.old().table().wasBackfilled(was.name())
        && !BlockingConstraintRule.isProvenNotNull(change.before(), was.name())
        && change.copies().stream().noneMatch(select -> fillsNulls(select, column, was));
  }

  private static boolean fillsNulls(InsertSelect select, TracedColumn column, SqlColumn was) {
    return select.filter().words().contains(SqlToken.fold(was.name()))
        || select.query().find("JOIN") >= 0
        || !select.fills(column.name())
        || select
            .value(column.name())
            .filter(
                value ->
                    !SqlToken.sameName(value.get(value.size() - 1).value(), was.name())
                        || value.size() > 3)
            .isPresent();
  }
}
