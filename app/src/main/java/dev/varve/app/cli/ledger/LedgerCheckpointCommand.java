package dev.varve.app.cli.ledger;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.CheckpointResponse;
import dev.varve.ledger.Checkpoint;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve ledger checkpoint}: prints the ledger's size and Merkle root as a signed note. */
@Command(
    description =
        "Print the ledger's size and Merkle root as a signed note. Keep it away from the store.",
    footer = "varve ledger checkpoint --tenant acme > acme.checkpoint")
public final class LedgerCheckpointCommand implements CliCommand {
  @Mixin private LedgerOption which = new LedgerOption();

  @Override
  public ExitStatus run(CommandContext call) {
    Checkpoint checkpoint = which.of(call).checkpoint();
    if (call.out().isJson()) {
      call.out().json(CheckpointResponse.of(checkpoint));
    } else {
      checkpoint.toString().lines().forEach(line -> call.out().say(TextStyle.PLAIN, line));
    }
    return ExitStatus.DONE;
  }
}
