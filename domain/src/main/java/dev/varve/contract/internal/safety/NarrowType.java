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
import dev.varve.ports.internal.sql.SqlColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Lint rule {@code narrow-type}: reports a column whose new type cannot hold every value of the old
 * one.
 */
public final class NarrowType extends AlterationRule {
  public NarrowType() {
    super(
        "narrow-type",
        Severity.ERROR,
        "Values that do not fit the new type are changed, or stop the migration.",
        "Keep the type, or add a new column and convert into it. If every value fits, say so: -- varve:allow narrow-type: <why>");
  }

  @Override
  protected Stream<Finding> check(Alteration change, Edit heir, Trial trial) {
    List<Finding> findings = new ArrayList<>();
    for (Column column : change.columns()) {
      String was =
          change.was(column).map(SqlColumn::declaredType).orElse(column.facts().declaredType());
      if (Widths.narrows(was, column.facts().declaredType(), heir.table().dialect())
          && !isConverted(change, column)) {
        String message =
            "Column "
                + column
                + " goes from "
                + was
                + " to "
                + column.type()
                + ", which cannot hold every value.";
        findings.add(finding(change.place(Part.column(column.name())), change.name(), message));
      }
    }
    return findings.stream();
  }

  private static boolean isConverted(Alteration change, Column column) {
    return Stream.concat(
            change.update(column).stream(),
            change.copies().stream().flatMap(copy -> copy.value(column.name()).stream()))
        .anyMatch(Copy::translates);
  }
}
