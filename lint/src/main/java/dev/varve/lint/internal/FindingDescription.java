package dev.varve.lint.internal;

import dev.varve.contract.spi.LintFinding;
import dev.varve.lint.MigrationFinding;
import dev.varve.lint.MigrationRule;
import org.jspecify.annotations.Nullable;

/** A {@link MigrationFinding} as a value. */
public record FindingDescription(
    MigrationRule rule, String file, int line, @Nullable String table, String message, String fix)
    implements MigrationFinding {
  public static FindingDescription of(LintFinding finding) {
    return new FindingDescription(
        RuleDescription.of(finding.rule()),
        finding.location().file(),
        finding.location().line(),
        finding.table(),
        finding.message(),
        finding.fix());
  }

  @Override
  public String toString() {
    return "%s:%s: %s %s: %s %s"
        .formatted(file, line, rule.isError() ? "error" : "warning", rule.id(), message, fix);
  }
}
