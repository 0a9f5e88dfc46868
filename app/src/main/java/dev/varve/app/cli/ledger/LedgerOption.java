package dev.varve.app.cli.ledger;

import dev.varve.app.cli.CommandContext;
import dev.varve.ledger.Ledger;
import picocli.CommandLine.Option;

/**
 * The {@code --admin} option, which selects the operators' ledger instead of the tenant's, as a
 * picocli mixin.
 */
final class LedgerOption {
  @Option(
      names = "--admin",
      description = "Use the ledger of what operators did, and not the tenant's.")
  private boolean admin;

  Ledger of(CommandContext call) {
    return admin ? call.varve().adminLedger() : call.tenant().ledger();
  }
}
