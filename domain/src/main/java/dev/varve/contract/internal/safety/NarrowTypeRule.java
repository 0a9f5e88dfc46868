package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.AlterationRule;
import dev.varve.contract.internal.trace.InsertSelect;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trace.TrialRun;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.ports.spi.sql.SqlColumn;
import java.util.ArrayList;
import java.util.List;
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
      String was =
          change.was(column).map(SqlColumn::declaredType).orElse(column.facts().declaredType());
      if (TypeNarrowing.narrows(was, column.facts().declaredType(), successor.table().dialect())
          && !isConverted(change, column)) {
        String message =
            "Column "
                + column
                + " goes from "
                + was
                + " to "
                + column.type()
                + ", which cannot hold every value.";
        findings.add(
            finding(change.location(TablePart.column(column.name())), change.name(), message));
      }
    }
    return findings.stream();
  }

  private static boolean isConverted(TableAlteration change, TracedColumn column) {
    return Stream.concat(
            change.update(column).stream(),
            change.copies().stream().flatMap(select -> select.value(column.name()).stream()))
        .anyMatch(InsertSelect::translates);
  }
}
