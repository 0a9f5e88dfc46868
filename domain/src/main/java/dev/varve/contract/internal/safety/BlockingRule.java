package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.trace.ExecutedStatement;
import dev.varve.contract.internal.trace.MigrationEffects;
import dev.varve.contract.internal.trace.TableStep;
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
import org.jspecify.annotations.Nullable;

/**
 * A lint rule that warns of a PostgreSQL statement that blocks writes for a time that grows with
 * the table.
 */
abstract class BlockingRule extends ChangeRule {
  BlockingRule(String id, String reason, String fix) {
    super(id, RuleGroup.SAFETY, LintSeverity.WARNING, reason, fix);
  }

  /**
   * What a statement is seen to have done to a table under its lock, such as "builds an index on".
   */
  abstract Optional<String> observedWork(ExecutedStatement statement, TableStep change);

  /** The same for work that leaves no trace in an empty table, and so is known by the statement. */
  abstract Optional<String> statedWork(ExecutedStatement statement, SqlTokens tokens);

  @Override
  public final List<LintFinding> check(MigrationEffects file, ContractSettings contract) {
    List<LintFinding> findings = new ArrayList<>();
    if (contract.engine() != TargetEngine.POSTGRESQL) {
      return findings;
    }
    for (ExecutedStatement statement : file.steps()) {
      List<LintFinding> observed =
          statement.changes().stream()
              .flatMap(
                  change ->
                      observedWork(statement, change)
                          .map(work -> blocking(statement, work, change.was().name()))
                          .stream())
              .toList();
      findings.addAll(observed);
      String table = statement.existingTable().orElse(null);
      if (observed.isEmpty() && (table != null || mayLockAnyTable(statement))) {
        statedWork(statement, statement.statement().opening())
            .ifPresent(work -> findings.add(blocking(statement, work, table)));
      }
    }
    return findings;
  }

  private static boolean mayLockAnyTable(ExecutedStatement statement) {
    return statement.subject() == null
        && (!statement.blocked().isEmpty()
            || Stream.of("VACUUM", "CLUSTER", "REINDEX")
                .anyMatch(statement.statement().first()::is));
  }

  private LintFinding blocking(ExecutedStatement statement, String work, @Nullable String table) {
    String what = table == null ? "existing tables" : table;
    return finding(
        statement.location(),
        table,
        "This " + work + " " + what + ", and blocks writes until it is done.");
  }
}
