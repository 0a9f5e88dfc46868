package dev.varve.app.cli.telemetry;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.input.rows.ReadingFile;
import dev.varve.app.input.rows.ReadingOptions;
import dev.varve.lint.spi.text.TextFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/**
 * {@code varve telemetry ingest}: stores the readings in a file, and evaluates the telemetry rules
 * on each.
 */
@Command(
    description = {
      "Buffer and judge the records in a file. Exits with 1 if any is rejected.",
      "A record that has arrived before keeps its first verdict, so a file can be sent again."
    },
    footer = "varve telemetry ingest boiler.csv --subject boiler")
public final class TelemetryIngestCommand implements CliCommand {
  @Parameters(
      paramLabel = "FILE",
      description = "JSON Lines, JSON, or CSV with a time column. - is standard input.")
  private String file = "";

  @Mixin private ReadingOptions options = new ReadingOptions();

  @Override
  public ExitStatus run(CommandContext call) {
    TextFile source = call.files().named(file);
    ReadingBatchSender run;
    try (ProgressMeter progress =
        call.out().isJson()
            ? call.resultProgress("Judging", "records")
            : call.notices().progress("Judging", "records")) {
      run = new ReadingBatchSender(call, call.tenant().telemetry(), source, progress);
      run.ingest(new ReadingFile(source, options));
    }
    run.summarise();
    return ExitStatus.foundIf(run.rejectedAny());
  }
}
