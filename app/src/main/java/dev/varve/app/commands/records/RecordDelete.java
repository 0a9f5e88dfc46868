package dev.varve.app.commands.records;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.cli.TableOption;
import dev.varve.app.json.RecordShapes;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Style;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve record delete}: deletes a row by its key. */
@Command(
    description = "Delete the row that has a key.",
    footer = "varve record delete --table clients c-1")
public final class RecordDelete implements Action {
  @Mixin private TableOption table = new TableOption();
  @Mixin private KeyArguments key = new KeyArguments();

  @Override
  public Exit run(Invocation call) {
    if (!call.tenant().table(table.name()).delete(key.values.toArray())) {
      throw RecordShapes.noSuchRow("delete", table.name(), key.values);
    }
    call.out()
        .result(
            Shape.of("table", table.name()).with("deleted", 1),
            Style.PLAIN,
            "Deleted 1 row from " + table.name() + ".");
    return Exit.DONE;
  }
}
