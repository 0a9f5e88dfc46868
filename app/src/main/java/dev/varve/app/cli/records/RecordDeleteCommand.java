package dev.varve.app.cli.records;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.TableOption;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.RowErrors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve record delete}: deletes a row by its key. */
@Command(
    description = "Delete the row that has a key.",
    footer = "varve record delete --table clients c-1")
public final class RecordDeleteCommand implements CliCommand {
  @Mixin private TableOption table = new TableOption();
  @Mixin private KeyArguments key = new KeyArguments();

  @Override
  public ExitStatus run(CommandContext call) {
    if (!call.tenant().table(table.name()).delete(key.values.toArray())) {
      throw RowErrors.noSuchRow("delete", table.name(), key.values);
    }
    call.out()
        .result(
            new DeletedRows(table.name(), 1),
            TextStyle.PLAIN,
            "Deleted 1 row from " + table.name() + ".");
    return ExitStatus.DONE;
  }

  /** How many rows were deleted from a table. */
  private record DeletedRows(String table, long deleted) {}
}
