package dev.varve.app.commands.catalog;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.cli.TableOption;
import dev.varve.app.json.CatalogShapes;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Style;
import dev.varve.catalog.Diff;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve catalog diff}: lists the changes between two generations of a table's schema. */
@Command(
    description = "Name each change between two generations, and whether it is safe.",
    footer = "varve catalog diff --table clients --from 1 --to 3")
public final class CatalogDiff implements Action {
  @Mixin private TableOption table = new TableOption();

  @Option(names = "--from", paramLabel = "G", description = "Default: the generation before --to.")
  private long from;

  @Option(names = "--to", paramLabel = "G", description = "Default: the newest generation.")
  private long to;

  @Override
  public Exit run(Invocation call) {
    Diff diff = call.tenant().catalog().diff(table.name(), from, to);
    String span =
        diff.from() == 0
            ? "at its creation"
            : "from generation " + diff.from() + " to " + diff.to();
    String changes = Phrases.count(diff.changes().size(), "change", "changes");
    call.out()
        .result(
            CatalogShapes.diff(table.name(), diff),
            Style.HEADING,
            table.name() + " " + span + ": " + changes);
    ChangeLines.print(call.out(), diff.changes());
    return Exit.DONE;
  }
}
