package dev.varve.app.cli.findings;

import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import org.jspecify.annotations.Nullable;

/**
 * A lint finding as {@code --json} prints it. {@code file} is the name in the lock file, and {@code
 * path} is the path to use in a shell.
 */
public record FindingResult(
    String rule,
    LintSeverity severity,
    String file,
    int line,
    @Nullable String table,
    String message,
    String fix,
    RuleGroup group,
    String path,
    int column) {
  public static FindingResult of(LintFinding finding, FindingSources sources) {
    return new FindingResult(
        finding.rule().id(),
        finding.rule().severity(),
        finding.location().file(),
        finding.location().line(),
        finding.table(),
        finding.message(),
        finding.fix(),
        finding.rule().group(),
        sources.path(finding.location().file()),
        sources.column(finding.location()));
  }
}
