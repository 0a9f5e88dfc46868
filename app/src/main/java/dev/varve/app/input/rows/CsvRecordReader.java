package dev.varve.app.input.rows;

import dev.varve.error.ErrorCode;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.lint.spi.text.TextFile;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Reads the non-blank records of a CSV file, each with its line number, in bounded memory. */
final class CsvRecordReader {
  /**
   * One record. A cell in quotes may carry it over several lines.
   *
   * @param quoted the positions of the cells that stood in quotes
   */
  record Line(long number, List<String> cells, BitSet quoted) {
    long characters() {
      return cells.stream().mapToLong(cell -> cell.length() + 1).sum();
    }
  }

  private static final int BLOCK_LINES = 1_000;

  private final TextFile file;
  private final int linesAbove;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private final char delimiter;
  private final boolean padded;

  /** The text that the parser has read, from about the start of its current record. */
  private final StringBuilder raw = new StringBuilder();

  private long rawStart;
  private boolean keepsQuotedBlanks;
  private long line;
  private long charactersInRecord;

  CsvRecordReader(TextFile file, Reader text, CsvHeader header) throws IOException {
    this.file = file;
    this.linesAbove = header.linesAbove();
    this.delimiter = header.delimiter();
    this.padded = header.padded();
    this.parser = CSVParser.parse(new SizeLimitedReader(text), header.format());
    this.records = parser.iterator();
  }

  /**
   * The next records: enough to look ahead for a date or a number that shows how the others are
   * written. Empty at the end.
   */
  List<Line> block() {
    List<Line> block = new ArrayList<>();
    long characters = 0;
    while (block.size() < BLOCK_LINES && characters < VarveLimits.MIB) {
      Line next = next();
      if (next == null) {
        break;
      }
      block.add(next);
      characters += next.characters();
    }
    return block;
  }

  /** Null at the end. */
  @Nullable Line next() {
    try {
      while (true) {
        line = linesAbove + parser.getCurrentLineNumber() + 1;
        charactersInRecord = 0;
        if (!records.hasNext()) {
          return null;
        }
        CSVRecord record = records.next();
        List<String> cells = record.toList();
        BitSet quoted = quotedCells(record);
        // DOS ended a file with Ctrl-Z.
        boolean blank = cells.stream().allMatch(String::isBlank) || cells.equals(List.of("\032"));
        if (!blank || (keepsQuotedBlanks && !quoted.isEmpty())) {
          return new Line(line, cells, quoted);
        }
      }
    } catch (UncheckedIOException e) {
      throw file.invalid(
          line,
          "a cell in quotes is not closed, or text follows its closing quote",
          "Close it, and double each quote inside it");
    }
  }

  /** From here on, a line such as {@code ""} is a record that holds empty text. */
  void keepQuotedBlanks() {
    keepsQuotedBlanks = true;
  }

  /** The parser does not tell which cells had quotes, so this follows them through the raw text. */
  private BitSet quotedCells(CSVRecord record) {
    int at = (int) (record.getCharacterPosition() - rawStart);
    if (at > raw.length() / 2) {
      raw.delete(0, at);
      rawStart += at;
      at = 0;
    }
    BitSet quoted = new BitSet();
    for (int i = 0; i < record.size(); i++) {
      at = i == 0 ? at : raw.indexOf(String.valueOf(delimiter), at) + 1;
      int start = at;
      while (padded && isPadding(start)) {
        start++;
      }
      if (start < raw.length() && raw.charAt(start) == '"') {
        quoted.set(i);
        String cell = record.get(i);
        at = start + cell.length() + (int) cell.chars().filter(c -> c == '"').count() + 2;
      }
    }
    return quoted;
  }

  private boolean isPadding(int at) {
    char c = at < raw.length() ? raw.charAt(at) : '\n';
    return Character.isWhitespace(c) && c != delimiter && c != '\r' && c != '\n';
  }

  /** Stops a quote that is never closed from drawing the whole file into one cell. */
  private final class SizeLimitedReader extends FilterReader {
    SizeLimitedReader(Reader text) {
      super(text);
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
      if (charactersInRecord > 2 * VarveLimits.ROW_BYTES) {
        throw file.at(
            line,
            new InvalidValueException(
                ErrorCode.TOO_LARGE,
                "the row is past the limit of 1 MiB",
                "Shorten it, or close its quote"));
      }
      int count = super.read(target, offset, length);
      raw.append(target, offset, Math.max(0, count));
      charactersInRecord += count;
      return count;
    }
  }
}
