package dev.varve.contract.internal.files;

import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.trace.ExecutedStatement;
import dev.varve.contract.internal.trace.MigrationEffects;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.contract.spi.TargetEngine;
import java.util.ArrayList;
import java.util.List;

/**
 * Lint rule {@code sql-error}: a migration must run, on tables with rows as well as on empty ones.
 */
public final class SqlErrorRule extends ChangeRule {
  public SqlErrorRule() {
    super(
        "sql-error",
        RuleGroup.FILES,
        LintSeverity.ERROR,
        "A migration that does not run stops the release.",
        "Correct the statement.");
  }

  /** Finds statements that succeed on an empty table but fail once it has any row. */
  @Override
  public List<LintFinding> check(MigrationEffects file, ContractSettings contract) {
    List<LintFinding> findings = new ArrayList<>();
    file.trial()
        .failures()
        .forEach(
            (statement, why) -> {
              String table = statement.existingTable().orElse(null);
              if (table != null && why.matches("(?i)cannot add a (?!NOT NULL).*")) {
                findings.add(
                    finding(
                            statement.location(),
                            table,
                            "It does not run once " + table + " has a row: " + why + ".")
                        .withFix(
                            "Add the column with a constant default or none, and fill it with an UPDATE. Or rebuild the table."));
              } else if (table != null
                  && contract.engine() == TargetEngine.D1
                  && isBlockedByForeignKey(statement, why, file)) {
                findings.add(
                    finding(
                            statement.location(),
                            table,
                            "On D1 it does not run once a row refers to "
                                + table
                                + ": "
                                + why
                                + ".")
                        .withFix(
                            "Put PRAGMA defer_foreign_keys=ON before the rebuild, and PRAGMA defer_foreign_keys=OFF after it."));
              }
            });
    return findings;
  }

  private static boolean isBlockedByForeignKey(
      ExecutedStatement statement, String why, MigrationEffects file) {
    return statement.statement().first().is("DROP")
        && why.startsWith("FOREIGN KEY")
        && file.alterations().stream()
            .anyMatch(change -> change.isRebuild() && change.old().equals(statement.subject()));
  }
}
