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
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Reads the non-blank records of a CSV file, each with its line number, in bounded memory. */
final class CsvRecordReader {
  /** One record. A cell in quotes may carry it over several lines. */
  record Line(long number, List<String> cells) {
    long characters() {
      return cells.stream().mapToLong(cell -> cell.length() + 1).sum();
    }
  }

  private static final int BLOCK_LINES = 1_000;

  private final TextFile file;
  private final int linesAbove;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private long line;
  private long charactersInRecord;

  CsvRecordReader(TextFile file, Reader text, CsvHeader header) throws IOException {
    this.file = file;
    this.linesAbove = header.linesAbove();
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
        List<String> cells = records.next().toList();
        // DOS ended a file with Ctrl-Z.
        if (!cells.stream().allMatch(String::isBlank) && !cells.equals(List.of("\032"))) {
          return new Line(line, cells);
        }
      }
    } catch (UncheckedIOException e) {
      throw file.invalid(
          line,
          "a cell in quotes is not closed, or text follows its closing quote",
          "Close it, and double each quote inside it");
    }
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
      charactersInRecord += count;
      return count;
    }
  }
}
