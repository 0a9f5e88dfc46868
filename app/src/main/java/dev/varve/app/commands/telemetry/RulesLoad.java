package dev.varve.app.commands.telemetry;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.TelemetryShapes;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Progress;
import dev.varve.app.output.Style;
import dev.varve.telemetry.RuleSetInfo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code varve rules load}: makes a set of telemetry rules the active one. */
@Command(
    description = "Put a rule set in force. It must be signed by a key that the tenant trusts.",
    footer = "varve rules load rules.json")
public final class RulesLoad implements Action {
  @Parameters(paramLabel = "FILE", description = "The rule set. - is standard input.")
  private String file = "";

  @Option(
      names = "--allow-unsigned",
      description = "Accept a file with no signature. The ledger says so.")
  private boolean allowUnsigned;

  @Override
  public Exit run(Invocation call) {
    String text = RuleSource.read(call, file).text();
    RuleSetInfo loaded;
    try (Progress progress = call.notices().progress("Loading", "rule sets")) {
      loaded = call.tenant().rules().load(text, allowUnsigned);
      progress.advance(1);
    }
    call.out()
        .result(
            TelemetryShapes.ruleSet(loaded),
            Style.GOOD,
            "Rule set "
                + loaded.version()
                + " is in force: "
                + Phrases.count(loaded.ruleCount(), "rule", "rules")
                + (loaded.signedBy() == null
                    ? ", unsigned."
                    : ", signed by key " + RulesList.brief(loaded.signedBy()) + "."));
    return Exit.DONE;
  }
}
