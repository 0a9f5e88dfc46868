package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.trace.MigrationEffects;
import dev.varve.contract.internal.trial.RowLosses;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.List;

/**
 * Lint rule {@code rows-unchecked}: warns when lint could not see what a statement does to rows.
 */
public final class RowsUncheckedRule extends ChangeRule {
  public RowsUncheckedRule() {
    super(
        "rows-unchecked",
        RuleGroup.SAFETY,
        LintSeverity.WARNING,
        "Lint finds lost rows by running the file on marked rows, and here it could not.",
        "Run the file on a copy of real data, and then say so: -- varve:allow rows-unchecked: <how it was checked>");
  }

  @Override
  public List<LintFinding> check(MigrationEffects file, ContractSettings contract) {
    List<LintFinding> findings = new ArrayList<>();
    for (RowLosses.Unchecked unchecked : file.trial().losses().unchecked()) {
      SqlTable table = unchecked.table();
      String what =
          table == null
              ? "it fails on lint's marked rows"
              : "table " + table.name() + " refuses lint's marked rows";
      file.stepOf(unchecked.statement())
          .ifPresent(
              step ->
                  findings.add(
                      finding(
                          step.location(),
                          table == null ? null : table.name(),
                          "Lint cannot tell whether this loses data, because "
                              + what
                              + ": "
                              + unchecked.why()
                              + ".")));
    }
    return findings;
  }
}
