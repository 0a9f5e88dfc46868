package dev.varve.app.commands.telemetry;

import dev.varve.Tenant;
import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.files.TextFile;
import dev.varve.app.output.Progress;
import dev.varve.app.rows.ReadingFile;
import dev.varve.app.rows.ReadingOptions;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.telemetry.RuleSets;
import dev.varve.telemetry.internal.rules.RuleFile;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code varve telemetry ingest}. */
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
    Tenant tenant = call.tenant();
    TextFile source = call.files().named(file);
    IngestRun run;
    try (Progress progress =
        call.out().isJson()
            ? call.resultProgress("Judging", "records")
            : call.notices().progress("Judging", "records")) {
      run = new IngestRun(call, tenant.telemetry(), source, progress);
      run.ingest(
          each ->
              new ReadingFile(source, options)
                  .forEach(() -> metrics(tenant.rules(), source), each));
    }
    run.summarise();
    return Exit.foundIf(run.rejectedAny());
  }

  private static Set<String> metrics(RuleSets rules, TextFile source) {
    try {
      return rules
          .active()
          .map(active -> RuleFile.parse(rules.content(active.version())).rules().metrics())
          .orElse(Set.of());
    } catch (VarveException failure) {
      if (failure.code() != ErrorCode.PERMISSION_DENIED) {
        throw failure;
      }
      source.warn(
          "the token may not read the rules, so headings must be spelt exactly as their metrics are.");
      return Set.of();
    }
  }
}
