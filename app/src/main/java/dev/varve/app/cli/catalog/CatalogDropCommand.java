package dev.varve.app.cli.catalog;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.TableOption;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.TextStyle;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve catalog drop}: removes a table and its rows, and keeps its history. */
@Command(
    description = "Remove a table and its rows. Its history stays.",
    footer = "varve catalog drop --table clients")
public final class CatalogDropCommand implements CliCommand {
  @Mixin private TableOption table = new TableOption();

  @Override
  public ExitStatus run(CommandContext call) {
    try (ProgressMeter progress = call.notices().progress("Dropping " + table.name(), "tables")) {
      call.tenant().catalog().drop(table.name());
      progress.advance(1);
    }
    call.out()
        .result(
            new DroppedTable(table.name(), true),
            TextStyle.PLAIN,
            "Dropped " + table.name() + ". Its history stays.");
    return ExitStatus.DONE;
  }

  /** The result of dropping a table. */
  private record DroppedTable(String table, boolean dropped) {}
}
