package dev.varve.app.commands.records;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.cli.TableOption;
import dev.varve.app.json.RecordShapes;
import dev.varve.records.Row;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve record get}: prints a row by its key. */
@Command(
    description = "Print the row that has a key.",
    footer = "varve record get --table clients c-1 --json")
public final class RecordGet implements Action {
  @Mixin private TableOption table = new TableOption();
  @Mixin private KeyArguments key = new KeyArguments();

  @Override
  public Exit run(Invocation call) {
    Row row =
        call.tenant()
            .table(table.name())
            .get(key.values.toArray())
            .orElseThrow(() -> RecordShapes.noSuchRow("get", table.name(), key.values));
    RowLines.print(call.out(), Stream.of(row));
    return Exit.DONE;
  }
}
