package dev.varve.app.cli.records;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve record insert}: adds the rows in a JSON or CSV file, and replaces none. */
@Command(
    description = {
      "Insert the rows in a file, and stop at one whose key is taken.",
      "They are written in batches of up to 1,000, each all or nothing."
    },
    footer = "varve record insert --table clients clients.csv")
public final class RecordInsertCommand implements CliCommand {
  @Mixin private RowFileOptions rows = new RowFileOptions();

  @Override
  public ExitStatus run(CommandContext call) {
    return rows.write(call, RowBatchWriter.Mode.INSERT);
  }
}
