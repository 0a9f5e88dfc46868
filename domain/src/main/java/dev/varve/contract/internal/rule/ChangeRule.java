package dev.varve.contract.internal.rule;

import dev.varve.contract.internal.trace.MigrationEffects;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintRule;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import java.util.List;

/** A lint rule about what one migration does to existing tables, which may hold rows. */
public abstract class ChangeRule extends LintRule {
  protected ChangeRule(
      String id, RuleGroup group, LintSeverity severity, String reason, String fix) {
    super(id, group, severity, reason, fix);
  }

  public abstract List<LintFinding> check(MigrationEffects file, ContractSettings contract);
}
