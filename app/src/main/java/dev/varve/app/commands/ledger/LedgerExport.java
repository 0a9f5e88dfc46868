package dev.varve.app.commands.ledger;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.LedgerShapes;
import dev.varve.app.output.Progress;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve ledger export}. */
@Command(
    description = "Print the tenant's ledger as JSON lines.",
    footer = "varve ledger export --tenant acme > acme.jsonl")
public final class LedgerExport implements Action {
  @Mixin private SeqRange range = new SeqRange();

  @Override
  public Exit run(Invocation call) {
    try (Progress progress = call.resultProgress("Exporting", "entries")) {
      call.tenant()
          .ledger()
          .entries(range.from, range.to)
          .forEach(
              entry -> {
                call.out().json(LedgerShapes.entry(entry));
                progress.advance(1);
              });
    }
    return Exit.DONE;
  }
}
