package dev.varve.app.cli.catalog;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.DurationArguments;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.TableOption;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.catalog.Prune;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.schema.ColumnType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve catalog prune}: removes old entries from a table's schema history. */
@Command(
    description = "Remove old history entries. The current one stays, and the ledger records it.",
    footer = "varve catalog prune --table clients --older-than 365d")
public final class CatalogPruneCommand implements CliCommand {
  @Mixin private TableOption table = new TableOption();

  @Option(names = "--keep-last", paramLabel = "N", description = "Remove all but the newest N.")
  private @Nullable Long keepLast;

  @Option(names = "--before-generation", paramLabel = "G", description = "Remove those below G.")
  private @Nullable Long beforeGeneration;

  @Option(
      names = "--older-than",
      paramLabel = "DURATION|TIME",
      description = "Remove those older than 90d, or than 2026-01-31T12:00:00Z.")
  private @Nullable String olderThan;

  @Override
  public ExitStatus run(CommandContext call) {
    Prune which = which();
    long pruned = call.tenant().catalog().prune(table.name(), which);
    call.out()
        .result(
            new PrunedHistory(table.name(), pruned),
            TextStyle.PLAIN,
            "Pruned "
                + HumanFormat.count(pruned, "entry", "entries")
                + " from the history of "
                + table.name()
                + ".");
    return ExitStatus.DONE;
  }

  private Prune which() {
    List<Prune> given = new ArrayList<>();
    if (keepLast != null) {
      given.add(Prune.keepLast(keepLast));
    }
    if (beforeGeneration != null) {
      given.add(Prune.beforeGeneration(beforeGeneration));
    }
    if (olderThan != null) {
      given.add(
          DurationArguments.matches(olderThan)
              ? Prune.olderThan(DurationArguments.parse(olderThan))
              : Prune.olderThan(time(olderThan)));
    }
    if (given.size() != 1) {
      throw Errors.invalid(
          "prune " + table.name(),
          "it takes exactly one bound",
          "Give --keep-last, --before-generation or --older-than");
    }
    return given.get(0);
  }

  private static Instant time(String text) {
    try {
      return (Instant) ColumnType.TIMESTAMP.convert(text);
    } catch (VarveException e) {
      throw Errors.invalid(
          "use --older-than " + Errors.quote(text),
          "it is neither a duration nor a time",
          "Write it like 90d, 2026-01-31 or 2026-01-31T12:00:00Z");
    }
  }

  /** How many entries were removed from a table's history. */
  private record PrunedHistory(String table, long pruned) {}
}
