package dev.varve.migrations.internal.setup;

import dev.varve.error.spi.Errors;
import dev.varve.ports.spi.sql.SqlDatabase;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Fills in the placeholders of migration tools. A plain name stands for each tool's way to write
 * it, such as {@code ${name}} or {@code :name}. Any other name is the very text to replace.
 */
public final class Placeholders {
  private static final Pattern PLAIN_NAME = Pattern.compile("\\p{Alpha}[\\w.:-]*");

  /** Flyway and Liquibase; Go's templates and Mustache; psql and Graphile. Each has one group. */
  private static final String FORMS =
      String.join(
          "|",
          "\\$\\{([\\w.:-]++)}",
          "\\{\\{\\h*+\\.?+([\\w.-]++)\\h*+}}",
          "\\{\\{\\h*+index\\h++\\.\\w++\\h++\"([^\"]++)\"\\h*+}}",
          "(?:(?<![:\\w])|(?<=::)):(\\p{Alpha}\\w*+|'\\w++'|\"\\w++\")");

  private static final Pattern ANY_FORM = Pattern.compile(FORMS);

  private Placeholders() {}

  /** Findings give line numbers, so filling in must keep them. */
  public static void requireValid(String name, String value) {
    if (name.isBlank() || (name + value).matches("(?s).*[\\r\\n].*")) {
      throw Errors.invalid(
          "use the placeholder " + Errors.quote(name),
          name.isBlank() ? "it has no name" : "it has a line break",
          "Write it as NAME=VALUE, on one line");
    }
  }

  /** Replaces in one pass, so that a value is never searched for placeholders. */
  public static String fill(String text, Map<String, String> values) {
    if (values.isEmpty()) {
      return text;
    }
    String literals =
        values.keySet().stream()
            .filter(PLAIN_NAME.asMatchPredicate().negate())
            .sorted(Comparator.comparing(String::length).reversed())
            .map(name -> Pattern.quote(name) + (name.matches(".*\\w") ? "\\b|" : "|"))
            .collect(Collectors.joining());
    return Pattern.compile(literals + FORMS)
        .matcher(text)
        .replaceAll(found -> Matcher.quoteReplacement(value(found, values).orElse(found.group())));
  }

  private static Optional<String> value(MatchResult found, Map<String, String> values) {
    String written = nameIn(found);
    String name = unquoted(written);
    Optional<String> value =
        Optional.ofNullable(values.getOrDefault(found.group(), values.get(name)));
    if (value.isEmpty() && found.group(1) != null) {
      // Flyway ignores the case of a name.
      return values.keySet().stream().filter(name::equalsIgnoreCase).findFirst().map(values::get);
    } else if (written.equals(name) || values.containsKey(found.group())) {
      return value;
    }
    return value.map(
        text ->
            written.startsWith("'")
                ? "'" + text.replace("'", "''") + "'"
                : SqlDatabase.quote(text));
  }

  /** The names of what look like placeholders in some SQL. */
  static List<String> namesIn(String sql) {
    return ANY_FORM.matcher(sql).results().map(found -> unquoted(nameIn(found))).toList();
  }

  private static String nameIn(MatchResult found) {
    return IntStream.rangeClosed(1, found.groupCount())
        .filter(group -> found.group(group) != null)
        .mapToObj(found::group)
        .findFirst()
        .orElse("");
  }

  private static String unquoted(String name) {
    return name.replaceAll("^['\"]|['\"]$", "");
  }
}
