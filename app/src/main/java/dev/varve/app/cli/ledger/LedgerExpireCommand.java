package dev.varve.app.cli.ledger;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.ExpiredEntriesResponse;
import picocli.CommandLine.Command;

/**
 * {@code varve ledger expire}: removes the ledger entries that are past the tenant's retention
 * period.
 */
@Command(
    description =
        "Remove the entries that are past the tenant's retention_class. A service does so daily.",
    footer = "varve ledger expire --tenant acme")
public final class LedgerExpireCommand implements CliCommand {
  @Override
  public ExitStatus run(CommandContext call) {
    long expired;
    try (ProgressMeter progress = call.notices().progress("Expiring", "ledgers")) {
      expired = call.tenant().ledger().expire();
      progress.advance(1);
    }
    call.out()
        .result(
            new ExpiredEntriesResponse(expired),
            TextStyle.PLAIN,
            expired == 0
                ? "No entry is past retention."
                : "Expired " + HumanFormat.count(expired, "entry", "entries") + ".");
    return ExitStatus.DONE;
  }
}
