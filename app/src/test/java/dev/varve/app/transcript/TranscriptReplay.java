package dev.varve.app.transcript;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.varve.app.transcript.Transcript.Line;
import dev.varve.app.transcript.Transcript.Step;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Runs a transcript's steps in order, and compares each answer with the recorded one. */
public final class TranscriptReplay {
  private static final Duration RETRY_FOR = Duration.ofSeconds(30);

  private TranscriptReplay() {}

  /**
   * Returns a report for each step that answered differently, with its answer in the transcript's
   * syntax. {@code folder} holds the files that the steps read.
   */
  public static List<String> failures(Transcript transcript, Path folder) throws Exception {
    List<String> failures = new ArrayList<>();
    TranscriptVariables variables = new TranscriptVariables();
    try (StepRunner runner = new StepRunner(folder, variables)) {
      for (Step step : transcript.steps()) {
        Instant deadline = Instant.now().plus(RETRY_FOR);
        boolean retries = !step.details("retry").isEmpty();
        List<Line> answer = runner.run(step);
        while (retries
            && !differences(step, answer, variables).isEmpty()
            && Instant.now().isBefore(deadline)) {
          Thread.sleep(100);
          answer = runner.run(step);
        }
        List<String> differences = differences(step, answer, variables);
        if (!differences.isEmpty()) {
          failures.add(
              "%s:%s: %s%n%s%nIt answered:%n%s"
                  .formatted(
                      transcript,
                      step.lineNumber(),
                      step.action(),
                      String.join("\n", differences),
                      variables.abbreviate(answer).stream()
                          .map(line -> "< " + line + "\n")
                          .collect(joining())));
        }
        keep(step, answer, variables, folder);
      }
    }
    return failures;
  }

  private static List<String> differences(
      Step step, List<Line> answer, TranscriptVariables variables) {
    return AnswerComparison.differences(step.answer(), variables.abbreviate(answer));
  }

  /** Stores the parts of an answer that later steps use. */
  private static void keep(Step step, List<Line> answer, TranscriptVariables variables, Path folder)
      throws IOException {
    String output = String.join("\n", Line.texts(answer, "out"));
    for (String file : step.details("save")) {
      Files.writeString(folder.resolve(file), output + "\n");
    }
    for (String detail : step.details("keep")) {
      Line keep = Line.parse(detail);
      variables.set(keep.keyword(), part(keep.text(), output, Line.texts(answer, "header")));
    }
  }

  /** The whole output, the member at a JSON pointer, or a header. Empty if it is absent. */
  private static String part(String source, String output, List<String> headers) {
    if (source.isEmpty()) {
      return output;
    }
    if (source.startsWith("/")) {
      JsonNode member = AnswerComparison.parse(output).at(source);
      return member.isValueNode() ? member.asText() : member.toString();
    }
    return headers.stream()
        .filter(header -> header.startsWith(source + ": "))
        .map(header -> header.substring(source.length() + 2))
        .collect(joining());
  }
}
