package dev.varve.migrations.internal.tools;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Replaces sections of a file with spaces, so that the rest keeps its offsets and lines. */
final class FileSections {
  static final String GOOSE = "\\+goose\\h+";
  static final String SQL_MIGRATE = "\\+migrate\\h+";
  static final String DBMATE = "migrate:";

  /** These comments have no other meaning, so they count in a folder of any tool. */
  private static final Pattern DIRECTION =
      marker("(?:" + String.join("|", GOOSE, SQL_MIGRATE, DBMATE) + ")(up|down)\\b");

  private FileSections() {}

  /** Matches a line comment that starts its line and begins with {@code regex}, in any case. */
  static Pattern marker(String regex) {
    return Pattern.compile("(?imd)^\\h*+--\\h*+" + regex);
  }

  /** Blanks the down sections of goose, sql-migrate and dbmate. */
  static String withoutMarkedDown(String text) {
    return withoutDown(text, DIRECTION);
  }

  /**
   * Blanks everything from each down marker to the next marker.
   *
   * @param direction matches a marker, with "up" or "down" as its first group
   */
  static String withoutDown(String text, Pattern direction) {
    List<MatchResult> markers = direction.matcher(text).results().toList();
    if (markers.isEmpty()) {
      return text;
    }
    StringBuilder kept = new StringBuilder(text);
    for (int i = 0; i < markers.size(); i++) {
      if (markers.get(i).group(1).equalsIgnoreCase("down")) {
        int end = i + 1 < markers.size() ? markers.get(i + 1).start() : text.length();
        blank(kept, markers.get(i).start(), end);
      }
    }
    return kept.toString();
  }

  static void blank(StringBuilder text, int start, int end) {
    for (int i = start; i < end; i++) {
      if (text.charAt(i) != '\n') {
        text.setCharAt(i, ' ');
      }
    }
  }
}
