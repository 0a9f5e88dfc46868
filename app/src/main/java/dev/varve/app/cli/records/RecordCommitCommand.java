package dev.varve.app.cli.records;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.CommitResponse;
import dev.varve.app.json.TransactionParser;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.lint.spi.text.TextFile;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code varve record commit}: commits the conditions and writes in a file, all or nothing. */
@Command(
    description = "Commit a transaction: conditions and writes across tables, all or nothing.",
    footer = "varve record commit transfer.json")
public final class RecordCommitCommand implements CliCommand {
  @Parameters(
      paramLabel = "FILE",
      description = "The JSON that POST /v1/transactions takes. - is standard input.")
  private String file = "";

  @Override
  public ExitStatus run(CommandContext call) {
    TextFile source = call.files().named(file);
    WriteBatch batch;
    try {
      batch =
          TransactionParser.parse(
              source.readAll(VarveLimits.REQUEST_BYTES), etag -> etag.replace("\"", ""));
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("read " + source.name());
    }
    WriteResult result = call.tenant().write(batch);
    call.out()
        .result(
            CommitResponse.of(result),
            TextStyle.PLAIN,
            "Wrote "
                + HumanFormat.count(result.written(), "row", "rows")
                + " and deleted "
                + HumanFormat.count(result.deleted(), "row", "rows")
                + ".");
    return ExitStatus.DONE;
  }
}
