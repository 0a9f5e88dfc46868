package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.JsonValues;
import dev.varve.contract.spi.LintRule;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.MigrationChecks;
import dev.varve.contract.spi.RuleGroup;
import picocli.CommandLine.Command;

/** {@code varve migrations rules}: lists the lint rules and the reason for each. */
@Command(
    description = "List the rules of the migration contract, and why each exists.",
    footer = "varve migrations rules")
public final class MigrationsRulesCommand implements CliCommand {
  private static final TextTable<LintRule> LAYOUT =
      new TextTable<LintRule>()
          .column("GROUP", rule -> rule.group().id())
          .column("RULE", LintRule::id)
          .column("SEVERITY", rule -> JsonValues.word(rule.severity()))
          .column("REASON", LintRule::reason);

  @Override
  public ExitStatus run(CommandContext call) {
    call.out().list(MigrationChecks.rules().stream(), ListedRule::of, LAYOUT);
    return ExitStatus.DONE;
  }

  /** One lint rule in the list. */
  private record ListedRule(
      String rule, RuleGroup group, LintSeverity severity, String reason, String fix) {
    static ListedRule of(LintRule rule) {
      return new ListedRule(rule.id(), rule.group(), rule.severity(), rule.reason(), rule.fix());
    }
  }
}
