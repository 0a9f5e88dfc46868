package dev.varve.app.cli.rollout;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.input.events.EventSplitter;
import dev.varve.app.json.EventResultResponse;
import dev.varve.app.json.JsonValues;
import dev.varve.encoding.spi.Utf8;
import dev.varve.error.spi.VarveLimits;
import dev.varve.lint.spi.text.TextFile;
import dev.varve.rollout.Event;
import dev.varve.rollout.EventResult;
import dev.varve.rollout.EventResult.Outcome;
import dev.varve.rollout.Events;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/**
 * {@code varve event apply}: applies the row-change events in a file, and parks those that do not
 * fit the schema yet.
 */
@Command(
    description = {
      "Apply the events in a file, and park those that the schema cannot take yet.",
      "It is safe to repeat. The exit status is 1 if any was rejected."
    },
    footer = "varve event apply events.jsonl")
public final class EventApplyCommand implements CliCommand {
  private static final int BATCH_EVENTS = 1_000;
  private static final int BATCH_BYTES = VarveLimits.MIB;

  @Parameters(paramLabel = "FILE", description = "JSON Lines or JSON. - is standard input.")
  private String file = "";

  private final List<Event> batch = new ArrayList<>();
  private final List<Long> lines = new ArrayList<>();
  private final Map<Outcome, Long> counts = new EnumMap<>(Outcome.class);
  private long bytes;

  @Override
  public ExitStatus run(CommandContext call) {
    Events events = call.tenant().events();
    TextFile source = call.files().named(file);
    try (BufferedReader text = source.open();
        ProgressMeter progress = call.resultProgress("Applying", "events")) {
      Runnable send = () -> progress.advance(send(events, call.out()));
      EventSplitter texts = new EventSplitter((event, line) -> add(event, line, send));
      char[] buffer = new char[1 << 16];
      for (int read = text.read(buffer); read >= 0; read = text.read(buffer)) {
        texts.read(CharBuffer.wrap(buffer, 0, read));
        // A pipe that has gone quiet must not keep its last events waiting.
        if (file.equals("-") && read < buffer.length && !batch.isEmpty()) {
          send.run();
        }
      }
      texts.finish();
      send.run();
    } catch (IOException e) {
      throw source.unreadable(e);
    }
    if (counts.isEmpty()) {
      source.warn("it has no events.");
    }
    String summary =
        Stream.of(Outcome.values())
            .filter(outcome -> outcome != Outcome.SKIPPED || counts.containsKey(outcome))
            .map(outcome -> counts.getOrDefault(outcome, 0L) + " " + JsonValues.word(outcome))
            .collect(Collectors.joining(", ", "", "."));
    call.out().say(TextStyle.PLAIN, summary);
    if (counts.containsKey(Outcome.PARKED)) {
      call.out()
          .say(TextStyle.QUIET, "Parked events wait for their schema. See: varve schema pending");
    }
    return ExitStatus.foundIf(counts.containsKey(Outcome.REJECTED));
  }

  private void add(Event event, long line, Runnable send) {
    batch.add(event);
    lines.add(line);
    bytes += Utf8.length(event.toJson());
    if (batch.size() == BATCH_EVENTS || bytes >= BATCH_BYTES) {
      send.run();
    }
  }

  private int send(Events events, ResultPrinter out) {
    List<EventResult> results = events.apply(batch);
    for (int i = 0; i < results.size(); i++) {
      EventResult result = results.get(i);
      counts.merge(result.outcome(), 1L, Long::sum);
      if (out.isJson()) {
        out.json(new EventLine(EventResultResponse.of(result), lines.get(i)));
      } else if (!result.reasons().isEmpty()) {
        String id = result.id() == null ? "" : " (" + result.id() + ")";
        String reasons = String.join("; ", JsonValues.texts(result.reasons()));
        out.say(
            result.outcome() == Outcome.REJECTED ? TextStyle.BAD : TextStyle.WARNING,
            "line " + lines.get(i) + id + " " + JsonValues.word(result.outcome()) + ", " + reasons);
      }
    }
    out.flush();
    batch.clear();
    lines.clear();
    bytes = 0;
    return results.size();
  }

  /** What happened to the event on a line of the file. */
  private record EventLine(@JsonUnwrapped EventResultResponse result, long line) {}
}
