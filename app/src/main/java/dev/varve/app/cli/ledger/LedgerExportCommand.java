package dev.varve.app.cli.ledger;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.json.JsonText;
import dev.varve.ledger.spi.LedgerEntryJson;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve ledger export}: prints the ledger as JSON lines. */
@Command(
    description = "Print the tenant's ledger as JSON lines.",
    footer = "varve ledger export --tenant acme > acme.jsonl")
public final class LedgerExportCommand implements CliCommand {
  @Mixin private SeqRangeOptions range = new SeqRangeOptions();

  @Mixin private LedgerOption which = new LedgerOption();

  @Override
  public ExitStatus run(CommandContext call) {
    try (ProgressMeter progress = call.resultProgress("Exporting", "entries")) {
      LedgerEntryJson.export(which.of(call), range.from, range.to)
          .forEach(
              line -> {
                call.out().raw(JsonText.of(line));
                progress.advance(1);
              });
    }
    return ExitStatus.DONE;
  }
}
