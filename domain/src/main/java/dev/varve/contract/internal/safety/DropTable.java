package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Group;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.trace.Alteration;
import dev.varve.contract.internal.trace.Effects;
import dev.varve.contract.internal.trace.Step;
import dev.varve.migrations.internal.Token;
import java.util.ArrayList;
import java.util.List;

/**
 * Lint rule {@code drop-table}: reports an existing table whose rows are lost, by a drop or a
 * TRUNCATE.
 */
public final class DropTable extends ChangeRule {
  public DropTable() {
    super(
        "drop-table",
        Group.SAFETY,
        Severity.ERROR,
        "Its rows are gone for good, and code that still reads the table fails.",
        "Copy the rows first. If they are not needed, say so: -- varve:allow drop-table: <why>");
  }

  @Override
  public List<Finding> check(Effects file, Contract contract) {
    List<Finding> findings = new ArrayList<>();
    for (Alteration change : file.alterations()) {
      // A full-text index of another table can be built again.
      if (change.heir() == null && change.old().table().contentTable().orElse("").isEmpty()) {
        boolean remade =
            file.edits().stream()
                .anyMatch(
                    e -> e.dropped().isEmpty() && Token.sameName(e.table().name(), change.name()));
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
    for (Step step : file.steps()) {
      if (step.statement().first().is("TRUNCATE")) {
        step.existingTable()
            .ifPresent(
                table ->
                    findings.add(finding(step.place(), table, "Table " + table + " is emptied.")));
      }
    }
    return findings;
  }
}
