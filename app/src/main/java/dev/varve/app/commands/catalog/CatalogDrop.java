package dev.varve.app.commands.catalog;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.cli.TableOption;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Progress;
import dev.varve.app.output.Style;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve catalog drop}: removes a table and its rows, and keeps its history. */
@Command(
    description = "Remove a table and its rows. Its history stays.",
    footer = "varve catalog drop --table clients")
public final class CatalogDrop implements Action {
  @Mixin private TableOption table = new TableOption();

  @Override
  public Exit run(Invocation call) {
    try (Progress progress = call.notices().progress("Dropping " + table.name(), "tables")) {
      call.tenant().catalog().drop(table.name());
      progress.advance(1);
    }
    call.out()
        .result(
            Shape.of("table", table.name()).with("dropped", true),
            Style.PLAIN,
            "Dropped " + table.name() + ". Its history stays.");
    return Exit.DONE;
  }
}
