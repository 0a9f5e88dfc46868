package dev.varve.app.cli.records;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve record put}: inserts or replaces the rows in a JSON or CSV file. */
@Command(
    description = {
      "Insert or replace the rows in a file.",
      "They are written in batches of up to 1,000, each all or nothing."
    },
    footer = "varve record put --table clients clients.csv")
public final class RecordPutCommand implements CliCommand {
  @Mixin private RowFileOptions rows = new RowFileOptions();

  @Override
  public ExitStatus run(CommandContext call) {
    return rows.write(call, RowBatchWriter.Mode.PUT);
  }
}
