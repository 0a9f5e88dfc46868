package dev.varve.app.cli.telemetry;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.json.JsonText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/**
 * {@code varve rules show}: prints the text that a telemetry rule set's hash and signature cover.
 */
@Command(
    description = "Print the text that a rule set's hash and signature cover.",
    footer = "varve rules show 2026.1")
public final class RulesShowCommand implements CliCommand {
  @Parameters(
      paramLabel = "VERSION",
      description = "A version, or the hash that a ledger entry names.")
  private String version = "";

  @Override
  public ExitStatus run(CommandContext call) {
    String content = call.tenant().rules().content(version);
    // In a pipe the bytes must be exact, so that they can be hashed.
    call.out()
        .raw(call.processContext().outIsTerminal() ? JsonText.withoutControls(content) : content);
    return ExitStatus.DONE;
  }
}
