package dev.varve.app.commands.ledger;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.LedgerShapes;
import dev.varve.app.output.Style;
import dev.varve.ledger.Checkpoint;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve ledger checkpoint}: prints the ledger's size and Merkle root as a signed note. */
@Command(
    description =
        "Print the ledger's size and Merkle root as a signed note. Keep it away from the store.",
    footer = "varve ledger checkpoint --tenant acme > acme.checkpoint")
public final class LedgerCheckpoint implements Action {
  @Mixin private WhichLedger which = new WhichLedger();

  @Override
  public Exit run(Invocation call) {
    Checkpoint checkpoint = which.of(call).checkpoint();
    if (call.out().isJson()) {
      call.out().json(LedgerShapes.checkpoint(checkpoint));
    } else {
      checkpoint.toString().lines().forEach(line -> call.out().say(Style.PLAIN, line));
    }
    return Exit.DONE;
  }
}
