package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.AlterationRule;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.trace.Alteration;
import dev.varve.contract.internal.trace.Column;
import dev.varve.contract.internal.trace.Copy;
import dev.varve.contract.internal.trace.Edit;
import dev.varve.contract.internal.trace.Part;
import dev.varve.contract.internal.trace.Trial;
import dev.varve.contract.internal.trace.TypeKind;
import dev.varve.migrations.internal.Token;
import dev.varve.ports.internal.sql.Dialect;
import dev.varve.ports.internal.sql.SqlColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Lint rule {@code not-null-without-default}: reports a column that becomes NOT NULL while existing
 * rows get no value for it.
 */
public final class NotNullWithoutDefault extends AlterationRule {
  public NotNullWithoutDefault() {
    super(
        "not-null-without-default",
        Severity.ERROR,
        "It runs on an empty database, and fails on one that has rows.",
        "Give the column a DEFAULT, or fill it for the existing rows first.");
  }

  /** Whether an engine's error message reports this same problem. */
  public static boolean explains(String words) {
    return words.startsWith("Cannot add a NOT NULL column")
        || words.endsWith("contains null values");
  }

  @Override
  protected Stream<Finding> check(Alteration change, Edit heir, Trial trial) {
    List<Finding> findings = new ArrayList<>();
    for (Column column : change.columns()) {
      SqlColumn was = change.was(column).orElse(null);
      if (column.facts().notNull()
          && (was == null
              ? leavesEmpty(change, column)
              : !was.notNull() && keepsNulls(change, column, was))) {
        Finding finding =
            finding(
                change.place(Part.column(column.name())),
                change.name(),
                "Column "
                    + column
                    + (was == null
                        ? " is new and NOT NULL, and existing rows get no value."
                        : " becomes NOT NULL, and nothing fills the rows where it is null."));
        findings.add(
            was == null
                ? finding
                : finding.fixedBy(
                    "Fill those rows first with an UPDATE, or with COALESCE in the copy."));
      }
    }
    return findings.stream();
  }

  private static boolean leavesEmpty(Alteration change, Column column) {
    boolean rowid =
        column.table().dialect() == Dialect.SQLITE
            && column.kind() == TypeKind.INTEGER
            && column.table().facts().primaryKey().equals(List.of(column.name()));
    boolean copied = change.copies().stream().anyMatch(copy -> copy.fills(column.name()));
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

  private static boolean keepsNulls(Alteration change, Column column, SqlColumn was) {
    return !change.before().primaryKey().contains(was.name())
        && !change.old().table().wasBackfilled(was.name())
        && !BlockingConstraint.isProvenNotNull(change.before(), was.name())
        && change.copies().stream().noneMatch(copy -> mends(copy, column, was));
  }

  private static boolean mends(Copy copy, Column column, SqlColumn was) {
    return copy.filter().words().contains(Token.fold(was.name()))
        || copy.query().find("JOIN") >= 0
        || !copy.fills(column.name())
        || copy.value(column.name())
            .filter(
                value ->
                    !Token.sameName(value.get(value.size() - 1).value(), was.name())
                        || value.size() > 3)
            .isPresent();
  }
}
