package dev.varve.app;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import picocli.CommandLine.Command;

/** {@code varve completions}: prints a shell completion script. */
@Command(
    description = "Print a script that completes commands and options in bash and zsh.",
    footer = "varve completions > varve.bash")
final class CompletionsCommand implements CliCommand {
  @Override
  public ExitStatus run(CommandContext call) {
    call.out().raw(CommandRegistry.all().completionScript().stripTrailing());
    return ExitStatus.DONE;
  }
}
