package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextTable;
import dev.varve.lint.MigrationContract;
import dev.varve.lint.MigrationRule;
import picocli.CommandLine.Command;

/** {@code varve migrations rules}: lists the lint rules and the reason for each. */
@Command(
    description = "List the rules of the migration contract, and why each exists.",
    footer = "varve migrations rules")
public final class MigrationsRulesCommand implements CliCommand {
  private static final TextTable<ListedRule> LAYOUT =
      new TextTable<ListedRule>()
          .column("GROUP", ListedRule::group)
          .column("RULE", ListedRule::rule)
          .column("SEVERITY", ListedRule::severity)
          .column("REASON", ListedRule::reason);

  @Override
  public ExitStatus run(CommandContext call) {
    call.out().list(MigrationContract.rules().stream().map(ListedRule::of), rule -> rule, LAYOUT);
    return ExitStatus.DONE;
  }

  /** One lint rule in the list. */
  private record ListedRule(String rule, String group, String severity, String reason, String fix) {
    static ListedRule of(MigrationRule rule) {
      return new ListedRule(
          rule.id(), rule.group(), rule.isError() ? "error" : "warning", rule.reason(), rule.fix());
    }
  }
}
