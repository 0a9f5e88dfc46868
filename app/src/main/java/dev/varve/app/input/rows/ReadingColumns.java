package dev.varve.app.input.rows;

import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.telemetry.spi.TelemetryNames;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out from the headings of a telemetry CSV file which columns hold the time, the subject and
 * the measured values.
 *
 * @param time one column, or that of the date and then that of the time of day
 * @param subject -1 if the file has none
 * @param names in the measurement, by position; null for a column that is not part of it
 */
record ReadingColumns(List<Integer> time, int subject, List<@Nullable String> names) {
  /** Folded headings, the likeliest first. */
  private static final List<List<String>> TIME_HEADINGS =
      Stream.of(
              "timestamp",
              "@timestamp",
              "datetime",
              "date/time",
              "ts",
              "eventtime",
              "date time",
              "time",
              "date")
          .map(headings -> List.of(headings.split(" ", -1)))
          .toList();

  /** Where the time is; empty if no heading says. */
  static List<Integer> timeIn(List<String> headings, @Nullable String named) {
    List<String> folded = headings.stream().map(ColumnResolver::fold).toList();
    return (named == null ? TIME_HEADINGS : List.of(List.of(ColumnResolver.fold(named))))
        .stream()
            .filter(folded::containsAll)
            .findFirst()
            .map(found -> found.stream().map(folded::indexOf).toList())
            .orElse(List.of());
  }

  static ReadingColumns of(List<String> headings, ReadingOptions options) {
    List<Integer> time = timeIn(headings, options.timeColumn);
    int subject =
        options.subject != null
            ? -1
            : headings.stream().map(ColumnResolver::fold).toList().indexOf("subject");
    if (options.subject == null && subject < 0) {
      throw new InvalidValueException(
          "the file does not say what its rows are about",
          "Pass --subject, or add a column named subject");
    }
    List<@Nullable String> names = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < headings.size(); i++) {
      String name = TelemetryNames.memberName(headings.get(i));
      if (!name.isEmpty() && !seen.add(name)) {
        throw new InvalidValueException(
            "column " + Errors.quote(name) + " is given twice", "Rename or remove one");
      }
      names.add(name.isEmpty() || i == subject || time.contains(i) ? null : name);
    }
    return new ReadingColumns(time, subject, names);
  }

  String timeOf(List<String> cells) {
    return time.stream()
        .map(column -> column < cells.size() ? cells.get(column) : "")
        .collect(Collectors.joining(" "));
  }

  boolean isHeaded(int column) {
    return column < names.size()
        && (names.get(column) != null || column == subject || time.contains(column));
  }
}
