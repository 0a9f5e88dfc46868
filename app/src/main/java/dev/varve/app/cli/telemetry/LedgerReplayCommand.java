package dev.varve.app.cli.telemetry;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.JsonText;
import dev.varve.app.json.JsonValues;
import dev.varve.app.json.ReplayTotalsResponse;
import dev.varve.app.json.ReplayedReadingResponse;
import dev.varve.telemetry.Judgement;
import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.ReplayReport;
import dev.varve.telemetry.ReplayResult;
import dev.varve.telemetry.Verdict;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * {@code varve ledger replay}: re-evaluates the telemetry verdicts in the ledger, and reports those
 * that differ.
 */
@Command(
    description =
        "Judge the ledger's verdicts again, each by the rules of its time and over the records that had arrived by then.",
    footer = "varve ledger replay --strict --output report.jsonl")
public final class LedgerReplayCommand implements CliCommand {
  @Option(names = "--from", paramLabel = "N", description = "The first entry. Default: 1.")
  private long from = 1;

  @Option(names = "--to", paramLabel = "N", description = "The last entry. Default: the newest.")
  private long to = Long.MAX_VALUE;

  @Option(
      names = "--kg-path",
      paramLabel = "FILE",
      description = "Ask what these rules would have said.")
  private @Nullable String rulesFile;

  @Option(names = "--strict", description = "Exit with 1 if any verdict diverges.")
  private boolean strict;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Save the whole report, as JSON Lines.")
  private @Nullable Path output;

  @Option(
      names = "--record",
      description = "Append the new verdicts to the ledger. The originals stand.")
  private boolean record;

  @Override
  public ExitStatus run(CommandContext call) {
    ReplayOptions options = ReplayOptions.range(from, to).recording(record);
    if (rulesFile != null) {
      options = options.withRuleSet(RuleFileInput.read(call, rulesFile).text());
    }
    ResultPrinter out = call.out();
    ResultSample<ReplayResult> sample = new ResultSample<>();
    ReplayReport report;
    try (AtomicOutputFile saved = output == null ? null : new AtomicOutputFile(output);
        ProgressMeter progress =
            out.isJson()
                ? call.resultProgress("Replaying", "verdicts")
                : call.notices().progress("Replaying", "verdicts")) {
      Consumer<Record> lines =
          line -> {
            if (out.isJson()) {
              out.json(line);
            }
            if (saved != null) {
              saved.line(JsonText.of(line));
            }
          };
      report =
          call.tenant()
              .telemetry()
              .replay(
                  options,
                  result -> {
                    lines.accept(ReplayedReadingResponse.of(result));
                    sample.add(result, result.outcome() != ReplayResult.Outcome.MATCHED);
                    progress.advance(1);
                  });
      lines.accept(ReplayTotalsResponse.of(report));
      if (saved != null) {
        saved.finish();
      }
    }
    sample.print(out, table(), "that did not match; --output saves them all.");
    summarise(out, report);
    return ExitStatus.foundIf(strict && report.diverged() > 0);
  }

  private static TextTable<ReplayResult> table() {
    return new TextTable<ReplayResult>()
        .column("SEQ", ReplayResult::seq)
        .column(
            "OUTCOME",
            result -> JsonValues.word(result.outcome()),
            result ->
                result.outcome() == ReplayResult.Outcome.DIVERGED ? TextStyle.BAD : TextStyle.PLAIN)
        .column(
            "THEN",
            result -> verdict(result.original()),
            result -> ResultSample.style(result.original()))
        .column(
            "NOW",
            result -> verdict(result.replayed()),
            result -> ResultSample.style(result.replayed()))
        .column("WHY", LedgerReplayCommand::why);
  }

  private static @Nullable Verdict verdict(@Nullable Judgement judgement) {
    return judgement == null ? null : judgement.verdict();
  }

  private static String why(ReplayResult result) {
    Judgement again = result.replayed();
    return Stream.of(result.reason(), again == null ? null : again.reasoning())
        .filter(Objects::nonNull)
        .collect(Collectors.joining(": "));
  }

  private void summarise(ResultPrinter out, ReplayReport report) {
    out.say(
        report.diverged() == 0 ? TextStyle.GOOD : TextStyle.BAD,
        String.format(
            Locale.ROOT,
            "Replayed %s: %,d matched, %,d diverged. Skipped %,d.",
            HumanFormat.count(report.replayed(), "verdict", "verdicts"),
            report.matched(),
            report.diverged(),
            report.skipped()));
    if (report.expiredEntries() > 0) {
      out.say(
          TextStyle.WARNING,
          HumanFormat.count(
                  report.expiredEntries(), "entry of the range has", "entries of the range have")
              + " expired from the ledger.");
    }
    if (record) {
      out.say(
          TextStyle.PLAIN,
          "Recorded " + HumanFormat.count(report.recorded(), "new verdict", "new verdicts") + ".");
    }
  }
}
