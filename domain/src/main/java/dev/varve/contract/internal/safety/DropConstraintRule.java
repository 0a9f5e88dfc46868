package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.trace.ExecutedStatement;
import dev.varve.contract.internal.trace.MigrationEffects;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlToken;
import java.util.ArrayList;
import java.util.List;

/**
 * Lint rule {@code drop-constraint}: warns when a table loses a key, a foreign key, a check, a NOT
 * NULL or a default. It compares the table before and after the file, so one that is replaced is
 * not reported, and nor is one that goes with its column.
 */
public final class DropConstraintRule extends ChangeRule {
  public DropConstraintRule() {
    super(
        "drop-constraint",
        RuleGroup.SAFETY,
        LintSeverity.WARNING,
        "Running code relies on it, and nothing stops the rows that it kept out.",
        "Replace it in the same file. If nothing relies on it, say so: -- varve:allow drop-constraint: <why>");
  }

  @Override
  public List<LintFinding> check(MigrationEffects file, ContractSettings contract) {
    List<LintFinding> findings = new ArrayList<>();
    for (TableAlteration change : file.alterations()) {
      TableEdit successor = change.successor();
      if (successor == null) {
        continue;
      }
      LostConstraints lost = new LostConstraints(change, SqlToken.fold(contract.tenantColumn()));
      for (String what : lost.in(successor.table().facts())) {
        SourceLocation location =
            change.isRebuild()
                ? change.within(
                    change.old().dropped().orElseGet(() -> successor.location(TablePart.TABLE)))
                : lostAt(what, lost, successor, file);
        findings.add(
            finding(location, change.name(), "Table " + change.name() + " loses " + what + "."));
      }
    }
    return findings;
  }

  private static SourceLocation lostAt(
      String what, LostConstraints lost, TableEdit edit, MigrationEffects file) {
    return file.steps().stream()
        .filter(
            step ->
                step.changes().stream()
                    .anyMatch(c -> c.edit().equals(edit) && lost.in(c.now()).contains(what)))
        .map(ExecutedStatement::location)
        .findFirst()
        .orElse(edit.touches().get(0));
  }
}
