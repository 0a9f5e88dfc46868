package dev.varve.app.transcript;

import static java.util.Map.entry;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.varve.app.transcript.Transcript.Line;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Compares an answer with the recorded one. It may add JSON members and headers, and no more. */
final class AnswerComparison {
  /** What a recorded answer has in place of a value that differs between runs. */
  private static final Map<String, String> PLACEHOLDERS =
      Map.ofEntries(
          entry("<time>", "\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?Z"),
          entry("<http-date>", "\\w{3}, \\d\\d? \\w{3} \\d{4} \\d\\d:\\d\\d:\\d\\d GMT"),
          entry("<number>", "\\d+"),
          entry("<hex8>", "[0-9a-f]{8}"),
          entry("<hex16>", "[0-9a-f]{16}"),
          entry("<hex64>", "[0-9a-f]{64}"),
          entry("<hex128>", "[0-9a-f]{128}"),
          entry("<id>", "[0-9a-hjkmnp-tv-z]{26}"),
          entry("<base64>", "[A-Za-z0-9+/]+=*"),
          entry("<cursor>", "[\\w-]+"),
          entry("<jwt>", "[\\w-]+\\.[\\w-]+\\.[\\w-]+"),
          entry("<version>", ".+"));

  private static final Pattern PLACEHOLDER =
      Pattern.compile(String.join("|", PLACEHOLDERS.keySet()));
  private static final Pattern UNQUOTED_NUMBER = Pattern.compile("(?<=\":)<number>");
  private static final String ANY_JSON_NUMBER = "<json-number>";

  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  private final List<String> differences = new ArrayList<>();

  private AnswerComparison() {}

  /** Empty if the answer is compatible with the recorded one. */
  static List<String> differences(List<Line> recorded, List<Line> actual) {
    if (recorded.isEmpty() && !actual.isEmpty()) {
      return List.of("this step has no recorded answer");
    }
    AnswerComparison comparison = new AnswerComparison();
    comparison.compare(recorded, actual);
    return comparison.differences;
  }

  private void compare(List<Line> recorded, List<Line> actual) {
    boolean byWords = !Line.texts(recorded, "words").isEmpty();
    for (String keyword :
        Stream.concat(recorded.stream(), actual.stream()).map(Line::keyword).distinct().toList()) {
      List<String> expected = Line.texts(recorded, keyword);
      if (keyword.equals("header")) {
        compareHeaders(expected, Line.texts(actual, keyword));
      } else if (keyword.equals("words")) {
        compareWords(expected, Line.texts(actual, "out"));
      } else if (!(byWords && keyword.equals("out"))) {
        compareLines(keyword, expected, Line.texts(actual, keyword));
      }
    }
  }

  private void compareHeaders(List<String> expected, List<String> actual) {
    expected.stream()
        .filter(header -> actual.stream().noneMatch(sent -> matches(header, sent)))
        .forEach(header -> differences.add("there is no header " + header));
  }

  private void compareWords(List<String> expected, List<String> output) {
    Set<String> words =
        output.stream()
            .flatMap(line -> Stream.of(line.split("[^\\w-]+")))
            .collect(Collectors.toSet());
    expected.stream()
        .flatMap(line -> Stream.of(line.split(" ")))
        .filter(word -> !words.contains(word))
        .forEach(word -> differences.add("the output lacks the word " + word));
  }

  private void compareLines(String keyword, List<String> expected, List<String> actual) {
    if (expected.size() != actual.size()) {
      differences.add(
          "%s has %s lines; the record has %s".formatted(keyword, actual.size(), expected.size()));
      return;
    }
    for (int i = 0; i < expected.size(); i++) {
      String place = expected.size() == 1 ? keyword : keyword + " line " + (i + 1);
      JsonNode json =
          parse(UNQUOTED_NUMBER.matcher(expected.get(i)).replaceAll('"' + ANY_JSON_NUMBER + '"'));
      if (json.isContainerNode()) {
        compareJson(place + " $", json, parse(actual.get(i)));
      } else if (!matches(expected.get(i), actual.get(i))) {
        differences.add(
            "%s is \"%s\"; the record has \"%s\"".formatted(place, actual.get(i), expected.get(i)));
      }
    }
  }

  private void compareJson(String path, JsonNode expected, JsonNode actual) {
    if (expected.isObject() && actual.isObject()) {
      for (var member : expected.properties()) {
        compareJson(path + "." + member.getKey(), member.getValue(), actual.path(member.getKey()));
      }
    } else if (expected.isArray() && actual.isArray() && expected.size() == actual.size()) {
      for (int i = 0; i < expected.size(); i++) {
        compareJson(path + "[" + i + "]", expected.get(i), actual.get(i));
      }
    } else if (!sameValue(expected, actual)) {
      differences.add(
          "%s is %s; the record has %s"
              .formatted(path, actual.isMissingNode() ? "missing" : actual, expected));
    }
  }

  private static boolean sameValue(JsonNode expected, JsonNode actual) {
    if (ANY_JSON_NUMBER.equals(expected.textValue())) {
      return actual.isNumber();
    }
    if (expected.isTextual()) {
      return actual.isTextual() && matches(expected.textValue(), actual.textValue());
    }
    // As text, so that 1.50 is not 1.5.
    return expected.toString().equals(actual.toString());
  }

  private static boolean matches(String expected, String actual) {
    StringBuilder regex = new StringBuilder();
    Matcher placeholder = PLACEHOLDER.matcher(expected);
    int end = 0;
    while (placeholder.find()) {
      regex.append(Pattern.quote(expected.substring(end, placeholder.start())));
      regex.append(PLACEHOLDERS.get(placeholder.group()));
      end = placeholder.end();
    }
    return actual.matches(regex + Pattern.quote(expected.substring(end)));
  }

  /** The missing node, if the text is not JSON. */
  static JsonNode parse(String text) {
    try {
      return JSON.readTree(text);
    } catch (JsonProcessingException notJson) {
      return JSON.missingNode();
    }
  }
}
