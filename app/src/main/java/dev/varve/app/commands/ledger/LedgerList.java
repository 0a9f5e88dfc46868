package dev.varve.app.commands.ledger;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.cli.LimitOption;
import dev.varve.app.json.LedgerShapes;
import dev.varve.app.output.Layout;
import dev.varve.app.output.Style;
import dev.varve.ledger.LedgerEntry;
import java.time.Instant;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve ledger list}: lists ledger entries. */
@Command(
    description = "List the tenant's ledger entries.",
    footer = "varve ledger list --from 10 --to 20")
public final class LedgerList implements Action {
  private static final int SHOWN_PAYLOAD = 72;

  @Mixin private SeqRange range = new SeqRange();
  @Mixin private LimitOption limit = new LimitOption();

  @Mixin private WhichLedger which = new WhichLedger();

  @Override
  public Exit run(Invocation call) {
    Layout<LedgerEntry> layout =
        new Layout<LedgerEntry>()
            .column("SEQ", LedgerEntry::seq)
            .column("AT", entry -> Instant.ofEpochSecond(entry.eventAt()))
            .column("ACTOR", LedgerEntry::actorDid)
            .column("EVENT", LedgerEntry::eventType, entry -> Style.ACCENT)
            .column("PAYLOAD", entry -> start(entry.payloadJson()), entry -> Style.QUIET);
    Stream<LedgerEntry> entries = which.of(call).entries(range.from, range.to);
    if (call.out().list(entries.limit(limit.value()), LedgerShapes::entry, layout) == 0) {
      call.out().say(Style.QUIET, "No entries.");
    }
    return Exit.DONE;
  }

  private static String start(String payload) {
    return payload.codePointCount(0, payload.length()) <= SHOWN_PAYLOAD
        ? payload
        : payload.substring(0, payload.offsetByCodePoints(0, SHOWN_PAYLOAD)) + "...";
  }
}
