package dev.varve.app.cli.ledger;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.LimitOption;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.LedgerEntryResponse;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.LedgerQuery;
import dev.varve.paging.spi.PageSize;
import java.time.Instant;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve ledger list}: lists ledger entries. */
@Command(
    description = "List the tenant's ledger entries.",
    footer = "varve ledger list --table clients --actor deploy --since 7d")
public final class LedgerListCommand implements CliCommand {
  private static final int SHOWN_PAYLOAD = 72;

  @Mixin private SeqRangeOptions range = new SeqRangeOptions();
  @Mixin private LedgerFilterOptions filter = new LedgerFilterOptions();
  @Mixin private LimitOption limit = new LimitOption();

  @Mixin private LedgerOption which = new LedgerOption();

  @Override
  public ExitStatus run(CommandContext call) {
    TextTable<LedgerEntry> table =
        new TextTable<LedgerEntry>()
            .column("SEQ", LedgerEntry::seq)
            .column("AT", entry -> Instant.ofEpochSecond(entry.eventAt()))
            .column("ACTOR", LedgerEntry::actorDid)
            .column("EVENT", LedgerEntry::eventType, entry -> TextStyle.ACCENT)
            .column("PAYLOAD", entry -> abbreviate(entry.payloadJson()), entry -> TextStyle.QUIET);
    LedgerQuery query =
        filter
            .query()
            .between(range.from, range.to)
            .pageSize((int) Math.min(limit.value(), PageSize.MAX));
    Stream<LedgerEntry> entries = which.of(call).entries(query);
    if (call.out().list(entries.limit(limit.value()), LedgerEntryResponse::of, table) == 0) {
      call.out().say(TextStyle.QUIET, "No entries.");
    }
    return ExitStatus.DONE;
  }

  private static String abbreviate(String payload) {
    return payload.codePointCount(0, payload.length()) <= SHOWN_PAYLOAD
        ? payload
        : payload.substring(0, payload.offsetByCodePoints(0, SHOWN_PAYLOAD)) + "...";
  }
}
