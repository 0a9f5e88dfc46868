package dev.varve.app;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import picocli.CommandLine.Command;

/** {@code varve completions}: prints a shell completion script. */
@Command(
    description = "Print a script that completes commands and options in bash and zsh.",
    footer = "varve completions > varve.bash")
final class Completions implements Action {
  @Override
  public Exit run(Invocation call) {
    call.out().raw(Commands.all().completionScript().stripTrailing());
    return Exit.DONE;
  }
}
