package dev.varve.app.cli.catalog;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.TableOption;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.DiffResponse;
import dev.varve.catalog.Diff;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve catalog diff}: lists the changes between two generations of a table's schema. */
@Command(
    description = "Name each change between two generations, and whether it is safe.",
    footer = "varve catalog diff --table clients --from 1 --to 3")
public final class CatalogDiffCommand implements CliCommand {
  @Mixin private TableOption table = new TableOption();

  @Option(names = "--from", paramLabel = "G", description = "Default: the generation before --to.")
  private long from;

  @Option(names = "--to", paramLabel = "G", description = "Default: the newest generation.")
  private long to;

  @Override
  public ExitStatus run(CommandContext call) {
    Diff diff = call.tenant().catalog().diff(table.name(), from, to);
    String span =
        diff.from() == 0
            ? "at its creation"
            : "from generation " + diff.from() + " to " + diff.to();
    String changes = HumanFormat.count(diff.changes().size(), "change", "changes");
    call.out()
        .result(
            DiffResponse.of(table.name(), diff),
            TextStyle.HEADING,
            table.name() + " " + span + ": " + changes);
    SchemaChangePrinter.print(call.out(), diff.changes());
    return ExitStatus.DONE;
  }
}
