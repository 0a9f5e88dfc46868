package dev.varve.app.commands.telemetry;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.JsonText;
import dev.varve.app.json.Shape;
import dev.varve.app.json.TelemetryShapes;
import dev.varve.app.output.Layout;
import dev.varve.app.output.Output;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Progress;
import dev.varve.app.output.Style;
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
public final class LedgerReplay implements Action {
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
  public Exit run(Invocation call) {
    ReplayOptions options = ReplayOptions.range(from, to).recording(record);
    if (rulesFile != null) {
      options = options.withRuleSet(RuleSource.read(call, rulesFile).text());
    }
    Output out = call.out();
    Highlights<ReplayResult> highlights = new Highlights<>();
    ReplayReport report;
    try (SavedFile saved = output == null ? null : new SavedFile(output);
        Progress progress =
            out.isJson()
                ? call.resultProgress("Replaying", "verdicts")
                : call.notices().progress("Replaying", "verdicts")) {
      Consumer<Shape> lines =
          shape -> {
            if (out.isJson()) {
              out.json(shape);
            }
            if (saved != null) {
              saved.line(JsonText.of(shape));
            }
          };
      report =
          call.tenant()
              .telemetry()
              .replay(
                  options,
                  result -> {
                    lines.accept(TelemetryShapes.replayed(result));
                    highlights.add(result, result.outcome() != ReplayResult.Outcome.MATCHED);
                    progress.advance(1);
                  });
      lines.accept(TelemetryShapes.report(report));
      if (saved != null) {
        saved.finish();
      }
    }
    highlights.print(out, layout(), "that did not match; --output saves them all.");
    summarise(out, report);
    return Exit.foundIf(strict && report.diverged() > 0);
  }

  private static Layout<ReplayResult> layout() {
    return new Layout<ReplayResult>()
        .column("SEQ", ReplayResult::seq)
        .column(
            "OUTCOME",
            result -> Shape.word(result.outcome()),
            result -> result.outcome() == ReplayResult.Outcome.DIVERGED ? Style.BAD : Style.PLAIN)
        .column(
            "THEN",
            result -> verdict(result.original()),
            result -> Highlights.style(result.original()))
        .column(
            "NOW",
            result -> verdict(result.replayed()),
            result -> Highlights.style(result.replayed()))
        .column("WHY", LedgerReplay::why);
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

  private void summarise(Output out, ReplayReport report) {
    out.say(
        report.diverged() == 0 ? Style.GOOD : Style.BAD,
        String.format(
            Locale.ROOT,
            "Replayed %s: %,d matched, %,d diverged. Skipped %,d.",
            Phrases.count(report.replayed(), "verdict", "verdicts"),
            report.matched(),
            report.diverged(),
            report.skipped()));
    if (report.expiredEntries() > 0) {
      out.say(
          Style.WARNING,
          Phrases.count(
                  report.expiredEntries(), "entry of the range has", "entries of the range have")
              + " expired from the ledger.");
    }
    if (record) {
      out.say(
          Style.PLAIN,
          "Recorded " + Phrases.count(report.recorded(), "new verdict", "new verdicts") + ".");
    }
  }
}
