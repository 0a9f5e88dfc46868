package dev.varve.contract.spi;

import org.jspecify.annotations.Nullable;

/** A violation of a lint rule, at the location that introduced it, with a suggested fix. */
public record LintFinding(
    LintRule rule, SourceLocation location, @Nullable String table, String message, String fix) {

  public LintFinding withFix(String remedy) {
    return new LintFinding(rule, location, table, message, remedy);
  }

  public boolean isError() {
    return rule.severity() == LintSeverity.ERROR;
  }
}
