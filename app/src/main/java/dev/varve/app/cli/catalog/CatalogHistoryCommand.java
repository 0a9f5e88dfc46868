package dev.varve.app.cli.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.DurationArguments;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.LimitOption;
import dev.varve.app.cli.TableOption;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.GenerationResponse;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.HistoryEntry;
import dev.varve.catalog.HistoryQuery;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.schema.Fingerprint;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve catalog history}: shows when a table's schema changed, who changed it, and how. */
@Command(
    description = "Show when a table changed, who changed it, and how.",
    footer = "varve catalog history --table clients --since 7d --desc")
public final class CatalogHistoryCommand implements CliCommand {
  @Mixin private TableOption table = new TableOption();
  @Mixin private LimitOption limit = new LimitOption();

  @Option(
      names = "--since",
      paramLabel = "BOUND",
      description =
          "From a generation (3), within a duration (7d), or after a fingerprint (0x...).")
  private @Nullable String since;

  @Option(names = "--desc", description = "Newest first.")
  private boolean descending;

  @Option(names = "--with-snapshot", description = "Add each generation's schema; base64 in JSON.")
  private boolean withSnapshot;

  @Override
  public ExitStatus run(CommandContext call) {
    HistoryQuery query =
        bounded(HistoryQuery.all()).descending(descending).withSnapshot(withSnapshot);
    Catalog catalog = call.tenant().catalog();
    Stream<HistoryEntry> entries = catalog.history(table.name(), query);
    TextTable<HistoryEntry> layout =
        textTable(catalog, !call.out().isJson() && hasAuthors(catalog, query));
    if (call.out().list(entries.limit(limit.value()), GenerationResponse::of, layout) == 0) {
      call.out().say(TextStyle.QUIET, "No entries.");
    }
    if (!call.out().isJson() && ifFound(() -> catalog.describe(table.name())).isEmpty()) {
      call.out()
          .say(
              TextStyle.WARNING,
              "The table has been dropped. Its TABLE_DROPPED entry in the ledger says when, and by whom.");
    }
    return ExitStatus.DONE;
  }

  /** Only a history that was imported from migrations has authors, and columns for them. */
  private boolean hasAuthors(Catalog catalog, HistoryQuery query) {
    return catalog
        .history(table.name(), query.withSnapshot(false))
        .limit(limit.value())
        .anyMatch(entry -> entry.authoredAt() != null || entry.authoredBy() != null);
  }

  /** Empty where pruning has left nothing to compare with. */
  private String changes(Catalog catalog, long generation) {
    return ifFound(() -> catalog.diff(table.name(), 0, generation))
        .map(ChangeSummary::of)
        .orElse("");
  }

  private static <T> Optional<T> ifFound(Supplier<T> read) {
    try {
      return Optional.of(read.get());
    } catch (VarveException failure) {
      if (failure.code() == ErrorCode.NOT_FOUND) {
        return Optional.empty();
      }
      throw failure;
    }
  }

  private HistoryQuery bounded(HistoryQuery query) {
    if (since == null) {
      return query;
    } else if (since.matches("(0[xX])?\\p{XDigit}{16}|0[xX].*")) {
      return query.since(Fingerprint.parse(since));
    } else if (since.matches("\\d{1,18}")) {
      return query.since(Long.parseLong(since));
    } else if (DurationArguments.matches(since)) {
      return query.since(DurationArguments.parse(since));
    }
    throw Errors.invalid(
        "use --since " + Errors.quote(since),
        "it is not a generation, a duration or a fingerprint",
        "Write it like 3, 7d or 0x1f2e3d4c5b6a7988");
  }

  private TextTable<HistoryEntry> textTable(Catalog catalog, boolean withAuthors) {
    // A layout asks for each cell twice: to size its column, and to print it.
    Map<Long, String> changes = new HashMap<>();
    TextTable<HistoryEntry> textTable =
        new TextTable<HistoryEntry>()
            .column("GENERATION", HistoryEntry::generation)
            .column("FINGERPRINT", HistoryEntry::fingerprint, entry -> TextStyle.ACCENT)
            .column("MIGRATED", entry -> HumanFormat.time(entry.migratedAt()))
            .column("BY", HistoryEntry::migratedBy);
    if (withAuthors) {
      textTable =
          textTable
              .column(
                  "AUTHORED",
                  entry ->
                      Optional.ofNullable(entry.authoredAt()).map(HumanFormat::time).orElse(""))
              .column("AUTHOR", entry -> Objects.requireNonNullElse(entry.authoredBy(), ""));
    }
    textTable =
        textTable
            .column(
                "CHANGES",
                entry -> changes.computeIfAbsent(entry.generation(), g -> changes(catalog, g)))
            .column(
                "NOTE",
                CatalogHistoryCommand::note,
                entry -> entry.rollbackOf().isPresent() ? TextStyle.WARNING : TextStyle.PLAIN);
    return withSnapshot
        ? textTable.column(
            "SNAPSHOT", entry -> new String(entry.schema().orElseThrow().snapshot(), UTF_8))
        : textTable;
  }

  private static String note(HistoryEntry entry) {
    String note = Objects.requireNonNullElse(entry.note(), "");
    return entry.rollbackOf().isEmpty()
        ? note
        : ("(rollback to " + entry.rollbackOf().getAsLong() + ") " + note).stripTrailing();
  }
}
