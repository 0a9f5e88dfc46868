package dev.varve.app.commands.telemetry;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.files.TextFile;
import dev.varve.app.output.Progress;
import dev.varve.app.rows.ReadingFile;
import dev.varve.app.rows.ReadingOptions;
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
public final class TelemetryIngest implements Action {
  @Parameters(
      paramLabel = "FILE",
      description = "JSON Lines, JSON, or CSV with a time column. - is standard input.")
  private String file = "";

  @Mixin private ReadingOptions options = new ReadingOptions();

  @Override
  public Exit run(Invocation call) {
    TextFile source = call.files().named(file);
    IngestRun run;
    try (Progress progress =
        call.out().isJson()
            ? call.resultProgress("Judging", "records")
            : call.notices().progress("Judging", "records")) {
      run = new IngestRun(call, call.tenant().telemetry(), source, progress);
      run.ingest(new ReadingFile(source, options));
    }
    run.summarise();
    return Exit.foundIf(run.rejectedAny());
  }
}
