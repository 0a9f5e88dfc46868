package dev.varve.app.cli.ledger;

import dev.varve.app.cli.DurationArguments;
import dev.varve.ledger.LedgerQuery;
import dev.varve.ledger.spi.LedgerQueryParser;
import dev.varve.ports.Time;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that filter and order ledger entries, as a picocli mixin. */
final class LedgerFilterOptions {
  @Option(
      names = "--type",
      paramLabel = "TYPE",
      description = "Only this type of entry, such as ROWS_WRITTEN. May be repeated.")
  private List<String> types = new ArrayList<>();

  @Option(
      names = "--actor",
      paramLabel = "NAME",
      description = "Only what this actor did, or a service did on its behalf.")
  private @Nullable String actor;

  @Option(names = "--table", paramLabel = "T", description = "Only entries about this table.")
  private @Nullable String table;

  @Option(
      names = "--since",
      paramLabel = "TIME",
      description =
          "Only entries of this time or later. A duration, such as 7d, means that long ago.")
  private @Nullable String since;

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "Only entries of this time or earlier. A date alone is its first instant.")
  private @Nullable String until;

  @Option(names = "--desc", description = "The newest first.")
  private boolean descending;

  LedgerQuery query() {
    return LedgerQueryParser.parse(types, absolute(since), absolute(until))
        .actor(actor)
        .table(table)
        .descending(descending);
  }

  private static @Nullable String absolute(@Nullable String time) {
    return time != null && DurationArguments.matches(time)
        ? Time.system()
            .now()
            .minus(DurationArguments.parse(time))
            .truncatedTo(ChronoUnit.SECONDS)
            .toString()
        : time;
  }
}
