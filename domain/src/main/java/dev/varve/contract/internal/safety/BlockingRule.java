package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Group;
import dev.varve.contract.internal.rule.Platform;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.trace.Effects;
import dev.varve.contract.internal.trace.Step;
import dev.varve.migrations.internal.Tokens;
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
    super(id, Group.SAFETY, Severity.WARNING, reason, fix);
  }

  /**
   * What the statement does under its lock, such as "builds an index on"; nothing if it is brief.
   */
  abstract Optional<String> work(Step step, Tokens tokens);

  @Override
  public final List<Finding> check(Effects file, Contract contract) {
    List<Finding> findings = new ArrayList<>();
    for (Step step : contract.engine() == Platform.POSTGRESQL ? file.steps() : List.<Step>of()) {
      String table = step.existingTable().orElse(null);
      // A statement with no table of its own, such as VACUUM FULL, may lock them all.
      if (table != null
          || (step.subject() == null
              && Stream.of("VACUUM", "CLUSTER", "REINDEX")
                  .anyMatch(step.statement().first()::is))) {
        work(step, step.statement().opening())
            .map(
                work ->
                    "This "
                        + work
                        + " "
                        + (table == null ? "existing tables" : table)
                        + ", and blocks writes until it is done.")
            .ifPresent(message -> findings.add(finding(step.place(), table, message)));
      }
    }
    return findings;
  }
}
