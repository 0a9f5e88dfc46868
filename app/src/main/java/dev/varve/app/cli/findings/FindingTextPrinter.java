package dev.varve.app.cli.findings;

import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.JsonValues;
import dev.varve.contract.spi.FirstReport;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.SourceLocation;
import java.util.List;
import java.util.Locale;

/**
 * Prints a lint finding as text: the message, the source line with carets under the problem, and
 * the fix.
 */
public final class FindingTextPrinter {
  /** Of a longer line, only the part around the carets is shown. */
  private static final int BEFORE = 80;

  private static final int AFTER = 100;

  private FindingTextPrinter() {}

  /** Prints what matters most in full, and then one line for each rule that is folded. */
  public static void print(FirstReport report, FindingSources sources, ResultPrinter out) {
    report.listed().forEach(finding -> print(finding, sources, out));
    if (!report.folded().isEmpty()) {
      out.say(
          TextStyle.HEADING,
          "Conventions and old warnings, with the newest of each rule. --all lists them:");
      for (List<LintFinding> ofRule : report.folded()) {
        String more = ofRule.size() == 1 ? "" : " (and " + (ofRule.size() - 1) + " more)";
        out.say(TextStyle.PLAIN, headline(ofRule.get(0), sources) + more);
      }
      out.say(TextStyle.PLAIN, "");
    }
  }

  private static String headline(LintFinding finding, FindingSources sources) {
    SourceLocation location = finding.location();
    return "%s:%s:%s: %s %s: %s"
        .formatted(
            sources.path(location.file()),
            location.line(),
            sources.column(location),
            JsonValues.word(finding.rule().severity()),
            finding.rule().id(),
            finding.message());
  }

  static void print(LintFinding finding, FindingSources sources, ResultPrinter out) {
    SourceLocation location = finding.location();
    TextStyle style = finding.isError() ? TextStyle.BAD : TextStyle.WARNING;
    out.say(style, headline(finding, sources));
    sources
        .excerpt(location)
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
              String number = String.format(Locale.ROOT, "%5d", location.line());
              out.say(
                  TextStyle.PLAIN,
                  number
                      + " | "
                      + before
                      + shown(line.substring(column, end))
                      + (end < line.length() ? "..." : ""));
              out.say(
                  style,
                  " ".repeat(number.length())
                      + " | "
                      + " ".repeat(ResultPrinter.width(before))
                      + "^".repeat(ResultPrinter.width(marked)));
            });
    out.say(TextStyle.PLAIN, "  fix: " + finding.fix());
    out.say(TextStyle.PLAIN, "");
  }

  private static String shown(String text) {
    return text.replace("\t", "  ");
  }
}
