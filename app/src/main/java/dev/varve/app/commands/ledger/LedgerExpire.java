package dev.varve.app.commands.ledger;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Progress;
import dev.varve.app.output.Style;
import picocli.CommandLine.Command;

/**
 * {@code varve ledger expire}: removes the ledger entries that are past the tenant's retention
 * period.
 */
@Command(
    description =
        "Remove the entries that are past the tenant's retention_class. A service does so daily.",
    footer = "varve ledger expire --tenant acme")
public final class LedgerExpire implements Action {
  @Override
  public Exit run(Invocation call) {
    long expired;
    try (Progress progress = call.notices().progress("Expiring", "ledgers")) {
      expired = call.tenant().ledger().expire();
      progress.advance(1);
    }
    call.out()
        .result(
            Shape.of("expired", expired),
            Style.PLAIN,
            expired == 0
                ? "No entry is past retention."
                : "Expired " + Phrases.count(expired, "entry", "entries") + ".");
    return Exit.DONE;
  }
}
