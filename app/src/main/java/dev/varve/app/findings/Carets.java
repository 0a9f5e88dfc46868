package dev.varve.app.findings;

import dev.varve.app.json.Shape;
import dev.varve.app.output.Output;
import dev.varve.app.output.Style;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.trace.Place;
import java.util.Locale;

/**
 * Prints a lint finding as text: the message, the source line with carets under the problem, and
 * the fix.
 */
final class Carets {
  /** Of a longer line, only the part around the carets is shown. */
  private static final int BEFORE = 80;

  private static final int AFTER = 100;

  private Carets() {}

  static void print(Finding finding, Sources sources, Output out) {
    Place place = finding.place();
    Style style = finding.isError() ? Style.BAD : Style.WARNING;
    String where = sources.path(place.file()) + ":" + place.line() + ":" + sources.column(place);
    out.say(
        style,
        where
            + ": "
            + Shape.word(finding.rule().severity())
            + " "
            + finding.rule().id()
            + ": "
            + finding.message());
    sources
        .excerpt(place)
        .ifPresent(
            excerpt -> {
              String line = excerpt.line();
              int column = excerpt.column();
              int end = Math.min(line.length(), column + AFTER);
              String before =
                  shown(
                      column > BEFORE
                          ? "..." + line.substring(column - BEFORE, column)
                          : line.substring(0, column));
              String marked =
                  shown(line.substring(column, Math.min(end, column + excerpt.width())));
              String number = String.format(Locale.ROOT, "%5d", place.line());
              out.say(
                  Style.PLAIN,
                  number
                      + " | "
                      + before
                      + shown(line.substring(column, end))
                      + (end < line.length() ? "..." : ""));
              out.say(
                  style,
                  " ".repeat(number.length())
                      + " | "
                      + " ".repeat(Output.width(before))
                      + "^".repeat(Output.width(marked)));
            });
    out.say(Style.PLAIN, "  fix: " + finding.fix());
    out.say(Style.PLAIN, "");
  }

  private static String shown(String text) {
    return text.replace("\t", "  ");
  }
}
