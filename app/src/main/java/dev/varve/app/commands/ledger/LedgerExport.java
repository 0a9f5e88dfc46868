package dev.varve.app.commands.ledger;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Progress;
import dev.varve.ledger.internal.EntryJson;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve ledger export}: prints the ledger as JSON lines. */
@Command(
    description = "Print the tenant's ledger as JSON lines.",
    footer = "varve ledger export --tenant acme > acme.jsonl")
public final class LedgerExport implements Action {
  @Mixin private SeqRange range = new SeqRange();

  @Mixin private WhichLedger which = new WhichLedger();

  @Override
  public Exit run(Invocation call) {
    try (Progress progress = call.resultProgress("Exporting", "entries")) {
      EntryJson.export(which.of(call), range.from, range.to)
          .forEach(
              line -> {
                call.out().json(Shape.of(line));
                progress.advance(1);
              });
    }
    return Exit.DONE;
  }
}
