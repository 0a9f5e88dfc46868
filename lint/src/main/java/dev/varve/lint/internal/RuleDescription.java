package dev.varve.lint.internal;

import dev.varve.contract.spi.LintRule;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.lint.MigrationRule;

/** A {@link MigrationRule} as a value. */
public record RuleDescription(String id, String group, boolean isError, String reason, String fix)
    implements MigrationRule {
  public static RuleDescription of(LintRule rule) {
    return new RuleDescription(
        rule.id(),
        rule.group().id(),
        rule.severity() == LintSeverity.ERROR,
        rule.reason(),
        rule.fix());
  }
}
