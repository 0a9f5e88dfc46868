package dev.varve.app.input.rows;

import dev.varve.app.input.rows.CsvRecordReader.Line;
import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.text.TextFile;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Warns of the total that closes a spreadsheet. The line is still read, since a row may really be
 * called "Total".
 */
final class TotalRowDetector {
  /** A subtotal and a total may close a sheet together, with a note below them. */
  private static final int CLOSING_LINES = 3;

  private static final String WORD =
      "(?:(?:grand|sub)[ -]?)?(?:total(?:s|e|es|t)?|totaal|sum|summa|somme|suma|razem"
          + "|(?:gesamt|zwischen)?summe|(?:ins)?gesamt(?:ergebnis)?|ergebnis|итого|合計|合计|总计)";
  private static final Pattern LABEL = Pattern.compile("(?iu)\\P{L}*" + WORD + "\\P{L}*");

  /** Such as "Total sales" or "East Total". A title may read the same, so a cell must be empty. */
  private static final Pattern PHRASE =
      Pattern.compile("(?iu)" + WORD + "[ :(].{0,40}|.{1,40} " + WORD + ":?");

  private final TextFile file;
  private final Deque<Line> latest = new ArrayDeque<>();

  TotalRowDetector(TextFile file) {
    this.file = file;
  }

  void read(Line line) {
    if (latest.size() == CLOSING_LINES) {
      latest.removeFirst();
    }
    latest.addLast(line);
  }

  /** Call it at the end of the file. */
  void warnOfClosingLines() {
    latest.forEach(line -> warn(line, "It is read as a row, so delete that row if it is one."));
  }

  /** Explains a line that could not be read as a row. */
  void warnOfRefused(Line line) {
    warn(line, "Remove it from the file if it is one.");
  }

  private void warn(Line line, String remedy) {
    label(line)
        .ifPresent(
            label ->
                file.warn(
                    "line %s has %s, and looks like a spreadsheet's total. %s"
                        .formatted(line.number(), Errors.quote(label), remedy)));
  }

  private static Optional<String> label(Line line) {
    List<String> filled =
        line.cells().stream().map(CellParser::strip).filter(cell -> !cell.isEmpty()).toList();
    boolean gaps = filled.size() < line.cells().size();
    Optional<String> first = filled.stream().findFirst();
    return gaps
        ? filled.stream()
            .filter(LABEL.asMatchPredicate())
            .findFirst()
            .or(() -> first.filter(PHRASE.asMatchPredicate()))
        : first.filter(LABEL.asMatchPredicate());
  }
}
