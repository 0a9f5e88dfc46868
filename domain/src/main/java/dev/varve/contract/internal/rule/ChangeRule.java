package dev.varve.contract.internal.rule;

import dev.varve.contract.internal.trace.MigrationEffects;
import java.util.List;

/** A lint rule about what one migration does to existing tables, which may hold rows. */
public abstract class ChangeRule extends LintRule {
  protected ChangeRule(
      String id, RuleGroup group, LintSeverity severity, String reason, String fix) {
    super(id, group, severity, reason, fix);
  }

  public abstract List<LintFinding> check(MigrationEffects file, ContractSettings contract);
}
