package dev.varve.app.input.rows;

import dev.varve.app.csv.CsvEscapes;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.lint.spi.text.TextFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.function.ToLongFunction;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * The position and delimiter of a CSV file's header, found by choosing the line and delimiter that
 * match the most column names.
 *
 * @param linesAbove how many lines come before the header
 * @param padded whether the header has spaces around its names, so that cells have them too
 */
record CsvHeader(int linesAbove, char delimiter, boolean padded) {
  private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');
  private static final int SEARCHED_LINES = 30;
  private static final int SEARCHED_CHARACTERS = 1 << 19;

  /** Finds the header, and leaves {@code text} at its start. */
  static CsvHeader find(BufferedReader text, TextFile file, ColumnResolver columns)
      throws IOException {
    return find(
        text,
        file,
        cells ->
            cells.stream()
                .map(cell -> columns.find(CsvEscapes.unescape(cell, null)))
                .filter(Objects::nonNull)
                .distinct()
                .count(),
        new InvalidValueException(
            "it is neither JSON nor CSV with a header that names the table's columns",
            "Start it with a line such as " + String.join(",", columns.names())));
  }

  /** The same, where {@code headings} tells how many of a line's cells are headings. */
  static CsvHeader find(
      BufferedReader text,
      TextFile file,
      ToLongFunction<List<String>> headings,
      InvalidValueException ifNone)
      throws IOException {
    List<String> lines = firstLines(text);
    CsvHeader best = null;
    long most = 0;
    for (int line = 0; line < lines.size(); line++) {
      for (char delimiter : DELIMITERS) {
        long named =
            headings.applyAsLong(split(lines.get(line), new CsvHeader(line, delimiter, true)));
        if (named > most) {
          most = named;
          best = new CsvHeader(line, delimiter, isPadded(lines.get(line), delimiter));
        }
      }
    }
    if (best == null) {
      throw file.at(1, ifNone);
    }
    for (String above : lines.subList(0, best.linesAbove)) {
      text.readLine();
      if (!above.matches("[\\s,;|\"]*|\"?sep=.*")) {
        file.warn("passed over " + Errors.quote(above) + ", which stands above the header.");
      }
    }
    return best;
  }

  /** Semicolons are what spreadsheets write where the comma is the decimal mark. */
  boolean pointIsUsual() {
    return delimiter != ';';
  }

  CSVFormat format() {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreSurroundingSpaces(padded)
        .get();
  }

  private static boolean isPadded(String line, char delimiter) {
    return line.contains(delimiter + " ") || line.contains(" " + delimiter);
  }

  private static List<String> firstLines(BufferedReader text) throws IOException {
    text.mark(SEARCHED_CHARACTERS + 1);
    StringBuilder start = new StringBuilder();
    int lines = 0;
    while (lines < SEARCHED_LINES && start.length() < SEARCHED_CHARACTERS) {
      int c = text.read();
      if (c < 0) {
        break;
      }
      start.append((char) c);
      lines += c == '\n' ? 1 : 0;
    }
    text.reset();
    return start.toString().lines().limit(SEARCHED_LINES).toList();
  }

  private static List<String> split(String line, CsvHeader candidate) throws IOException {
    try (CSVParser parser = CSVParser.parse(line, candidate.format())) {
      List<CSVRecord> records = parser.getRecords();
      return records.isEmpty() ? List.of() : records.get(0).toList();
    } catch (UncheckedIOException notCsvWithThisDelimiter) {
      return List.of();
    }
  }
}
