package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.trace.ExecutedStatement;
import dev.varve.contract.internal.trace.MigrationEffects;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.migrations.internal.SqlTokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A lint rule that warns of a PostgreSQL statement that blocks writes for a time that grows with
 * the table.
 */
abstract class BlockingRule extends ChangeRule {
  BlockingRule(String id, String reason, String fix) {
    super(id, RuleGroup.SAFETY, LintSeverity.WARNING, reason, fix);
  }

  /**
   * What the statement does under its lock, such as "builds an index on"; nothing if it is brief.
   */
  abstract Optional<String> blockingWork(ExecutedStatement statement, SqlTokens tokens);

  @Override
  public final List<LintFinding> check(MigrationEffects file, ContractSettings contract) {
    List<LintFinding> findings = new ArrayList<>();
    for (ExecutedStatement statement :
        contract.engine() == TargetEngine.POSTGRESQL
            ? file.steps()
            : List.<ExecutedStatement>of()) {
      String table = statement.existingTable().orElse(null);
      // A statement with no table of its own, such as VACUUM FULL, may lock them all.
      if (table != null
          || (statement.subject() == null
              && Stream.of("VACUUM", "CLUSTER", "REINDEX")
                  .anyMatch(statement.statement().first()::is))) {
        blockingWork(statement, statement.statement().opening())
            .map(
                work ->
                    "This "
                        + work
                        + " "
                        + (table == null ? "existing tables" : table)
                        + ", and blocks writes until it is done.")
            .ifPresent(message -> findings.add(finding(statement.location(), table, message)));
      }
    }
    return findings;
  }
}
