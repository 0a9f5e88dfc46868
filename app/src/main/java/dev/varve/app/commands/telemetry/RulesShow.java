package dev.varve.app.commands.telemetry;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.JsonText;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/**
 * {@code varve rules show}: prints the text that a telemetry rule set's hash and signature cover.
 */
@Command(
    description = "Print the text that a rule set's hash and signature cover.",
    footer = "varve rules show 2026.1")
public final class RulesShow implements Action {
  @Parameters(
      paramLabel = "VERSION",
      description = "A version, or the hash that a ledger entry names.")
  private String version = "";

  @Override
  public Exit run(Invocation call) {
    String content = call.tenant().rules().content(version);
    // In a pipe the bytes must be exact, so that they can be hashed.
    call.out().raw(call.shell().outIsTerminal() ? JsonText.withoutControls(content) : content);
    return Exit.DONE;
  }
}
