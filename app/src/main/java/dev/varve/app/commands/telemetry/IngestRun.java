package dev.varve.app.commands.telemetry;

import static java.util.Objects.requireNonNull;

import dev.varve.app.cli.Invocation;
import dev.varve.app.files.TextFile;
import dev.varve.app.json.Submission;
import dev.varve.app.json.TelemetryShapes;
import dev.varve.app.output.Layout;
import dev.varve.app.output.Output;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Progress;
import dev.varve.app.output.Style;
import dev.varve.app.rows.FileReading;
import dev.varve.app.rows.ReadingFile;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Limits;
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
final class IngestRun {
  private static final int RECORDS = 1_000;
  private static final int CHARACTERS = Limits.MIB;
  private static final int TOLD_REJECTIONS = 20;

  private final Invocation call;
  private final Telemetry telemetry;
  private final TextFile file;
  private final Progress progress;
  private final Highlights<Judgement> highlights = new Highlights<>();
  private final Map<Verdict, Long> verdicts = new EnumMap<>(Verdict.class);
  private List<FileReading> waiting = new ArrayList<>();
  private long waitingCharacters;
  private long duplicates;
  private long rejected;
  private long lastLine;

  IngestRun(Invocation call, Telemetry telemetry, TextFile file, Progress progress) {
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
        Submission.ingest(telemetry, waiting.stream().map(FileReading::submission).toList());
    for (int i = 0; i < results.size(); i++) {
      lastLine = waiting.get(i).line();
      tell(results.get(i));
    }
    progress.advance(results.size());
    waiting = new ArrayList<>();
    waitingCharacters = 0;
  }

  private void tell(IngestResult result) {
    Judgement judgement = result.judgement();
    if (call.out().isJson()) {
      call.out().json(TelemetryShapes.ingested(result).with("line", lastLine));
    }
    if (judgement != null) {
      duplicates += result.outcome() == IngestResult.Outcome.DUPLICATE ? 1 : 0;
      verdicts.merge(judgement.verdict(), 1L, Long::sum);
      highlights.add(judgement, judgement.verdict() != Verdict.CLEAR);
    } else if (++rejected <= TOLD_REJECTIONS) {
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
    Output out = call.out();
    highlights.print(
        out,
        new Layout<Judgement>()
            .column("SEQ", Judgement::seq)
            .column("TIME", Judgement::timestamp)
            .column("SUBJECT", Judgement::subject)
            .column("VERDICT", Judgement::verdict, Highlights::style)
            .column("REASONING", Judgement::reasoning),
        "that are not CLEAR; see `varve telemetry verdicts`.");
    long judged = verdicts.values().stream().mapToLong(Long::longValue).sum();
    String counts =
        verdicts.entrySet().stream()
            .map(
                count ->
                    Phrases.count(count.getValue(), count.getKey().name(), count.getKey().name()))
            .collect(Collectors.joining(", "));
    out.say(
        Style.PLAIN,
        "Judged "
            + Phrases.count(judged, "record", "records")
            + (judged == 0 ? "." : ": " + counts + "."));
    if (duplicates > 0) {
      out.say(
          Style.QUIET,
          Phrases.count(duplicates, "of them", "of them")
              + " had arrived before, and kept the first verdict.");
    }
    if (rejected > 0) {
      out.say(
          Style.BAD,
          "Rejected "
              + Phrases.count(rejected, "record", "records")
              + (rejected > TOLD_REJECTIONS ? "; --json lists them all." : "."));
    }
  }
}
