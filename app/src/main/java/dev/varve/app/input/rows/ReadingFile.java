package dev.varve.app.input.rows;

import dev.varve.encoding.spi.EpochMicros;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.lint.spi.text.TextFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Streams the readings in a JSON or CSV file. An invalid reading is passed on with its error, so
 * that the others are still ingested. A problem that makes the whole file ambiguous is thrown.
 */
public final class ReadingFile {
  private static final Pattern COUNT = Pattern.compile("-?\\d{1,19}(?:\\.\\d{1,9})?");

  final TextFile file;
  final ReadingOptions options;
  final CellParser cells;

  public ReadingFile(TextFile file, ReadingOptions options) {
    this.file = file;
    this.options = options;
    cells = new CellParser(file, options.dateOrder, options.decimal);
  }

  /** Hands over each record in order. */
  public void forEach(Consumer<FileReading> readings) {
    try (BufferedReader text = file.open()) {
      int first = RowFile.firstCharacter(text);
      if (first == -1) {
        file.warn("it is empty.");
      } else if (RowFile.isJson(file, first)) {
        new JsonTelemetryReader(this, readings).read(text);
      } else {
        new CsvTelemetryReader(this).read(text, readings);
      }
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }

  /** A time in a form that the domain reads, unless it is no time at all. */
  String time(String written, long line) {
    String text = CellParser.strip(written);
    try {
      EpochUnit unit = options.epoch;
      if (unit != null && COUNT.matcher(text).matches()) {
        BigInteger micros =
            new BigDecimal(text)
                .scaleByPowerOfTen(unit.toMicros)
                .setScale(0, RoundingMode.FLOOR)
                .toBigInteger();
        return micros.bitLength() < Long.SIZE
            ? EpochMicros.toInstant(micros.longValue()).toString()
            : text;
      }
      String time = cells.time(text);
      if (COUNT.matcher(time).matches()) {
        throw new InvalidValueException(
            "the time " + text + " is a number with no unit",
            "If it counts from 1970, pass --epoch s, ms, us or ns");
      }
      return time;
    } catch (InvalidValueException invalidValue) {
      throw file.at(line, invalidValue);
    }
  }
}
