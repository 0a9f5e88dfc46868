package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.AlterationRule;
import dev.varve.contract.internal.trace.InsertSelect;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trial.TrialRun;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlIdentity;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Lint rule {@code narrow-type}: reports a column whose new type cannot hold every value of the old
 * one.
 */
public final class NarrowTypeRule extends AlterationRule {
  public NarrowTypeRule() {
    super(
        "narrow-type",
        LintSeverity.ERROR,
        "Values that do not fit the new type are changed, or stop the migration.",
        "Keep the type, or add a new column and convert into it. If every value fits, say so: -- varve:allow narrow-type: <why>");
  }

  @Override
  protected Stream<LintFinding> check(TableAlteration change, TableEdit successor, TrialRun trial) {
    List<LintFinding> findings = new ArrayList<>();
    for (TracedColumn column : change.columns()) {
      SqlColumn was = change.was(column).filter(old -> !change.isReplaced(old)).orElse(null);
      if (was != null && !isConverted(change, column)) {
        narrowing(change, was, column)
            .ifPresent(
                what ->
                    findings.add(
                        finding(
                            change.location(TablePart.column(column.name())),
                            change.name(),
                            "Column " + column + what)));
      }
    }
    return findings.stream();
  }

  private static Optional<String> narrowing(
      TableAlteration change, SqlColumn was, TracedColumn column) {
    SqlIdentity before = change.before().identity();
    SqlIdentity now = column.table().facts().identity();
    List<String> labels = now.enumLabels(column.name());
    if (labels.isEmpty() || before.enumLabels(was.name()).isEmpty()) {
      return TypeNarrowing.narrows(
              was.declaredType(), column.facts().declaredType(), column.table().dialect())
          ? Optional.of(
              " goes from "
                  + was.declaredType()
                  + " to "
                  + column.type()
                  + ", which cannot hold every value.")
          : Optional.empty();
    }
    // Renaming a label rewrites no row, and an UPDATE or a DELETE that names one has dealt with it.
    List<String> lost =
        before.enumLabels(was.name()).stream()
            .filter(label -> !labels.contains(label) && !change.old().table().wasCleanedOf(label))
            .toList();
    return lost.isEmpty() || (before.file() == now.file() && before.file() != 0)
        ? Optional.empty()
        : Optional.of(
            " can no longer hold '"
                + String.join("', '", lost)
                + "', so a row that does stops the migration.");
  }

  private static boolean isConverted(TableAlteration change, TracedColumn column) {
    return Stream.concat(
            change.update(column).stream(),
            change.copies().stream().flatMap(select -> select.value(column.name()).stream()))
        .anyMatch(InsertSelect::translates);
  }
}
