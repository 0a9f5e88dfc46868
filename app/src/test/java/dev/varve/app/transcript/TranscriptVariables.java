package dev.varve.app.transcript;

import static java.util.Objects.requireNonNull;

import dev.varve.app.transcript.Transcript.Line;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The values that a transcript writes as {@code ${name}}, such as a token or a server's URL. */
final class TranscriptVariables {
  private static final Pattern REFERENCE = Pattern.compile("\\$\\{(\\w+)}");

  private final Map<String, String> values = new LinkedHashMap<>();

  void set(String name, String value) {
    values.put(name, value);
  }

  /** Replaces each name with its value. */
  String expand(String text) {
    return REFERENCE
        .matcher(text)
        .replaceAll(
            name ->
                Matcher.quoteReplacement(requireNonNull(values.get(name.group(1)), name.group())));
  }

  /** Replaces each value with its name, so that an answer reads the same in every run. */
  List<Line> abbreviate(List<Line> answer) {
    return answer.stream().map(line -> new Line(line.keyword(), abbreviate(line.text()))).toList();
  }

  private String abbreviate(String text) {
    String result = text;
    for (var variable : values.entrySet()) {
      if (!variable.getValue().isEmpty()) {
        result = result.replace(variable.getValue(), "${" + variable.getKey() + "}");
      }
    }
    return result;
  }
}
