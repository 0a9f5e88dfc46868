package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.JsonMap;
import dev.varve.contract.internal.LintRules;
import dev.varve.contract.internal.rule.LintRule;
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
          .column("SEVERITY", rule -> JsonMap.word(rule.severity()))
          .column("REASON", LintRule::reason);

  @Override
  public ExitStatus run(CommandContext call) {
    call.out().list(LintRules.ALL.stream(), MigrationsRulesCommand::map, LAYOUT);
    return ExitStatus.DONE;
  }

  private static JsonMap map(LintRule rule) {
    return JsonMap.of("rule", rule.id())
        .with("group", rule.group())
        .with("severity", rule.severity())
        .with("reason", rule.reason())
        .with("fix", rule.fix());
  }
}
