package dev.varve.contract.internal.files;

import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.trace.ExecutedStatement;
import dev.varve.contract.internal.trace.MigrationEffects;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.migrations.internal.tools.ToolTransaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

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

  /** Finds statements that D1 refuses, and those that fail only once a table has a row. */
  @Override
  public List<LintFinding> check(MigrationEffects file, ContractSettings contract) {
    List<LintFinding> findings = new ArrayList<>();
    if (contract.engine() == TargetEngine.D1) {
      file.steps().stream()
          .filter(step -> step.statement().controlsTransaction())
          .findFirst()
          .ifPresent(step -> findings.add(refusedByD1(step)));
    }
    if (contract.engine() == TargetEngine.POSTGRESQL) {
      return findings;
    }
    Optional<ToolTransaction> byTool = file.trial().toolTransaction();
    file.steps()
        .forEach(
            statement -> {
              String why = file.trial().failure(statement.statement()).orElse("");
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
              } else if (table != null
                  && byTool.isPresent()
                  && isBlockedByForeignKey(statement, why, file)) {
                findings.add(
                    finding(
                            statement.location(),
                            table,
                            "With foreign keys on, it does not run once a row refers to "
                                + table
                                + ": "
                                + why
                                + ".")
                        .withFix(byTool.get().foreignKeysAdvice()));
              }
            });
    return findings;
  }

  private LintFinding refusedByD1(ExecutedStatement step) {
    return finding(
            step.location(),
            null,
            "D1 refuses "
                + step.statement().first().text()
                + ", though a local database may accept it.")
        .withFix(
            "Remove the file's transaction and savepoint statements. D1 runs each file in one transaction.");
  }

  private static boolean isBlockedByForeignKey(
      ExecutedStatement statement, String why, MigrationEffects file) {
    return statement.statement().first().is("DROP")
        && why.startsWith("FOREIGN KEY")
        && file.alterations().stream()
            .anyMatch(change -> change.isRebuild() && change.old().equals(statement.subject()));
  }
}
