package dev.varve.contract.internal.files;

import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Group;
import dev.varve.contract.internal.rule.Platform;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.trace.Effects;
import dev.varve.contract.internal.trace.Step;
import java.util.ArrayList;
import java.util.List;

/**
 * Lint rule {@code sql-error}: a migration must run, on tables with rows as well as on empty ones.
 */
public final class SqlError extends ChangeRule {
  public SqlError() {
    super(
        "sql-error",
        Group.FILES,
        Severity.ERROR,
        "A migration that does not run stops the release.",
        "Correct the statement.");
  }

  /** Finds statements that succeed on an empty table but fail once it has any row. */
  @Override
  public List<Finding> check(Effects file, Contract contract) {
    List<Finding> findings = new ArrayList<>();
    file.trial()
        .failures()
        .forEach(
            (step, why) -> {
              String table = step.existingTable().orElse(null);
              if (table != null && why.matches("(?i)cannot add a (?!NOT NULL).*")) {
                findings.add(
                    finding(
                            step.place(),
                            table,
                            "It does not run once " + table + " has a row: " + why + ".")
                        .fixedBy(
                            "Add the column with a constant default or none, and fill it with an UPDATE. Or rebuild the table."));
              } else if (table != null
                  && contract.engine() == Platform.D1
                  && isHeldBack(step, why, file)) {
                findings.add(
                    finding(
                            step.place(),
                            table,
                            "On D1 it does not run once a row refers to "
                                + table
                                + ": "
                                + why
                                + ".")
                        .fixedBy(
                            "Put PRAGMA defer_foreign_keys=ON before the rebuild, and PRAGMA defer_foreign_keys=OFF after it."));
              }
            });
    return findings;
  }

  private static boolean isHeldBack(Step step, String why, Effects file) {
    return step.statement().first().is("DROP")
        && why.startsWith("FOREIGN KEY")
        && file.alterations().stream()
            .anyMatch(change -> change.isRebuild() && change.old().equals(step.subject()));
  }
}
