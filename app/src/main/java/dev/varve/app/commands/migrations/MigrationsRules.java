package dev.varve.app.commands.migrations;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Layout;
import dev.varve.contract.internal.Rules;
import dev.varve.contract.internal.rule.Rule;
import picocli.CommandLine.Command;

/** {@code varve migrations rules}: lists the lint rules and the reason for each. */
@Command(
    description = "List the rules of the migration contract, and why each exists.",
    footer = "varve migrations rules")
public final class MigrationsRules implements Action {
  private static final Layout<Rule> LAYOUT =
      new Layout<Rule>()
          .column("GROUP", rule -> rule.group().id())
          .column("RULE", Rule::id)
          .column("SEVERITY", rule -> Shape.word(rule.severity()))
          .column("REASON", Rule::reason);

  @Override
  public Exit run(Invocation call) {
    call.out().list(Rules.ALL.stream(), MigrationsRules::shape, LAYOUT);
    return Exit.DONE;
  }

  private static Shape shape(Rule rule) {
    return Shape.of("rule", rule.id())
        .with("group", rule.group())
        .with("severity", rule.severity())
        .with("reason", rule.reason())
        .with("fix", rule.fix());
  }
}
