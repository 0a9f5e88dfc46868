package dev.varve.app.commands.ledger;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.LedgerShapes;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Progress;
import dev.varve.app.output.Style;
import dev.varve.ledger.Verification;
import java.util.OptionalLong;
import picocli.CommandLine.Command;

/** {@code varve ledger verify}. */
@Command(
    description = "Follow the tenant's whole chain. Exits with 1 if it is broken.",
    footer = "varve ledger verify --tenant acme")
public final class LedgerVerify implements Action {
  @Override
  public Exit run(Invocation call) {
    Verification result;
    try (Progress progress = call.notices().progress("Verifying", "ledgers")) {
      result = call.tenant().ledger().verify();
      progress.advance(1);
    }
    call.out()
        .result(
            LedgerShapes.verification(result),
            result.intact() ? Style.GOOD : Style.BAD,
            sentence(result));
    return Exit.foundIf(!result.intact());
  }

  private static String sentence(Verification result) {
    if (result.intact()) {
      return "The ledger is intact: " + Phrases.count(result.verified(), "entry", "entries") + ".";
    }
    OptionalLong bad = result.firstBadSeq();
    return "The ledger is broken"
        + (bad.isPresent() ? " at entry " + bad.getAsLong() : "")
        + ": "
        + result.problem();
  }
}
