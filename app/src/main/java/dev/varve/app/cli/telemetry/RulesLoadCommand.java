package dev.varve.app.cli.telemetry;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.RuleSetResponse;
import dev.varve.telemetry.RuleSetInfo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code varve rules load}: makes a set of telemetry rules the active one. */
@Command(
    description = "Put a rule set in force. It must be signed by a key that the tenant trusts.",
    footer = "varve rules load rules.json")
public final class RulesLoadCommand implements CliCommand {
  @Parameters(paramLabel = "FILE", description = "The rule set. - is standard input.")
  private String file = "";

  @Option(
      names = "--allow-unsigned",
      description = "Accept a file with no signature. The ledger says so.")
  private boolean allowUnsigned;

  @Override
  public ExitStatus run(CommandContext call) {
    String text = RuleFileInput.read(call, file).text();
    RuleSetInfo loaded;
    try (ProgressMeter progress = call.notices().progress("Loading", "rule sets")) {
      loaded = call.tenant().rules().load(text, allowUnsigned);
      progress.advance(1);
    }
    call.out()
        .result(
            RuleSetResponse.of(loaded),
            TextStyle.GOOD,
            "Rule set "
                + loaded.version()
                + " is in force: "
                + HumanFormat.count(loaded.ruleCount(), "rule", "rules")
                + (loaded.signedBy() == null
                    ? ", unsigned."
                    : ", signed by key " + RulesListCommand.brief(loaded.signedBy()) + "."));
    return ExitStatus.DONE;
  }
}
