package dev.varve.app.cli.telemetry;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.input.rows.FileReading;
import dev.varve.app.input.rows.ReadingFile;
import dev.varve.app.json.IngestResponse;
import dev.varve.app.json.SubmittedReading;
import dev.varve.error.VarveException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.lint.spi.text.TextFile;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.Judgement;
import dev.varve.telemetry.Telemetry;
import dev.varve.telemetry.Verdict;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Ingests a file's readings in order, a batch at a time, and prints their verdicts and rejections.
 */
final class ReadingBatchSender {
  private static final int RECORDS = 1_000;
  private static final int CHARACTERS = VarveLimits.MIB;
  private static final int MAX_REPORTED_REJECTIONS = 20;

  private final CommandContext call;
  private final Telemetry telemetry;
  private final TextFile file;
  private final ProgressMeter progress;
  private final ResultSample<Judgement> sample = new ResultSample<>();
  private final Map<Verdict, Long> verdicts = new EnumMap<>(Verdict.class);
  private List<FileReading> waiting = new ArrayList<>();
  private long waitingCharacters;
  private long duplicates;
  private long rejected;
  private long lastLine;

  ReadingBatchSender(
      CommandContext call, Telemetry telemetry, TextFile file, ProgressMeter progress) {
    this.call = call;
    this.telemetry = telemetry;
    this.file = file;
    this.progress = progress;
  }

  /** A failure says how far the file got. */
  void ingest(ReadingFile readings) {
    try {
      readings.forEach(this::add);
      send();
    } catch (VarveException e) {
      String done =
          lastLine == 0
              ? "No record is known to be ingested"
              : "The records up to line " + lastLine + " were sent";
      VarveException told =
          new VarveException(
              e.code(), e.getMessage() + " " + done + "; it is safe to ingest the file again.", e);
      e.context().forEach(told::with);
      throw told;
    }
  }

  private void add(FileReading reading) {
    waiting.add(reading);
    waitingCharacters += reading.characters();
    if (waiting.size() == RECORDS || waitingCharacters >= CHARACTERS) {
      send();
    }
  }

  private void send() {
    List<IngestResult> results =
        SubmittedReading.ingest(telemetry, waiting.stream().map(FileReading::reading).toList());
    for (int i = 0; i < results.size(); i++) {
      lastLine = waiting.get(i).line();
      report(results.get(i));
    }
    progress.advance(results.size());
    waiting = new ArrayList<>();
    waitingCharacters = 0;
  }

  private void report(IngestResult result) {
    Judgement judgement = result.judgement();
    if (call.out().isJson()) {
      call.out().json(new IngestedLine(IngestResponse.of(result), lastLine));
    }
    if (judgement != null) {
      duplicates += result.outcome() == IngestResult.Outcome.DUPLICATE ? 1 : 0;
      verdicts.merge(judgement.verdict(), 1L, Long::sum);
      sample.add(judgement, judgement.verdict() != Verdict.CLEAR);
    } else if (++rejected <= MAX_REPORTED_REJECTIONS) {
      call.notices()
          .error(
              file.name()
                  + ", line "
                  + lastLine
                  + ": "
                  + requireNonNull(result.rejection()).getMessage());
    }
  }

  boolean rejectedAny() {
    return rejected > 0;
  }

  void summarise() {
    ResultPrinter out = call.out();
    sample.print(
        out,
        new TextTable<Judgement>()
            .column("SEQ", Judgement::seq)
            .column("TIME", Judgement::timestamp)
            .column("SUBJECT", Judgement::subject)
            .column("VERDICT", Judgement::verdict, ResultSample::style)
            .column("REASONING", Judgement::reasoning),
        "that are not CLEAR; see `varve telemetry verdicts`.");
    long judged = verdicts.values().stream().mapToLong(Long::longValue).sum();
    String counts =
        verdicts.entrySet().stream()
            .map(
                count ->
                    HumanFormat.count(
                        count.getValue(), count.getKey().name(), count.getKey().name()))
            .collect(Collectors.joining(", "));
    out.say(
        TextStyle.PLAIN,
        "Judged "
            + HumanFormat.count(judged, "record", "records")
            + (judged == 0 ? "." : ": " + counts + "."));
    if (duplicates > 0) {
      out.say(
          TextStyle.QUIET,
          HumanFormat.count(duplicates, "of them", "of them")
              + " had arrived before, and kept the first verdict.");
    }
    if (rejected > 0) {
      out.say(
          TextStyle.BAD,
          "Rejected "
              + HumanFormat.count(rejected, "record", "records")
              + (rejected > MAX_REPORTED_REJECTIONS ? "; --json lists them all." : "."));
    }
  }

  /** What happened to the reading on a line of the file. */
  private record IngestedLine(@JsonUnwrapped IngestResponse result, long line) {}
}
