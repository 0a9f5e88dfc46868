package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.trace.ExecutedStatement;
import dev.varve.contract.internal.trace.MigrationEffects;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.migrations.internal.SqlToken;
import java.util.ArrayList;
import java.util.List;

/**
 * Lint rule {@code drop-table}: reports an existing table whose rows are lost, by a drop or a
 * TRUNCATE.
 */
public final class DropTableRule extends ChangeRule {
  public DropTableRule() {
    super(
        "drop-table",
        RuleGroup.SAFETY,
        LintSeverity.ERROR,
        "Its rows are gone for good, and code that still reads the table fails.",
        "Copy the rows first. If they are not needed, say so: -- varve:allow drop-table: <why>");
  }

  @Override
  public List<LintFinding> check(MigrationEffects file, ContractSettings contract) {
    List<LintFinding> findings = new ArrayList<>();
    for (TableAlteration change : file.alterations()) {
      // A full-text index of another table can be built again.
      if (change.successor() == null && change.old().table().contentTable().orElse("").isEmpty()) {
        boolean remade =
            file.edits().stream()
                .anyMatch(
                    e ->
                        e.dropped().isEmpty()
                            && SqlToken.sameName(e.table().name(), change.name()));
        String what =
            remade
                ? " is dropped and made again, and its rows are not copied."
                : " is dropped, with its rows.";
        findings.add(
            finding(
                change.old().dropped().orElseThrow(),
                change.name(),
                "Table " + change.name() + what));
      }
    }
    for (ExecutedStatement statement : file.steps()) {
      if (statement.statement().first().is("TRUNCATE")) {
        statement
            .existingTable()
            .ifPresent(
                table ->
                    findings.add(
                        finding(statement.location(), table, "Table " + table + " is emptied.")));
      }
    }
    return findings;
  }
}
