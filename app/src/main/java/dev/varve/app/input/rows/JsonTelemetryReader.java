package dev.varve.app.input.rows;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.app.json.SubmittedReading;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads telemetry from JSON. If the file has one reading a line, each line is parsed separately, so
 * that a truncated line in a log does not affect the others. Otherwise readings may span lines, or
 * be in an array.
 */
final class JsonTelemetryReader {
  /** Escapes and spaces can make a line several times as long as its record. */
  private static final int LONGEST_LINE = 8 * VarveLimits.TELEMETRY_RECORD_BYTES;

  private final ReadingFile source;
  private final Consumer<FileReading> readings;

  JsonTelemetryReader(ReadingFile source, Consumer<FileReading> readings) {
    this.source = source;
    this.readings = readings;
  }

  void read(BufferedReader text) throws IOException {
    if (hasARecordALine(text)) {
      readLines(text);
    } else {
      readValues(text);
    }
  }

  /** Checks the second line too, since the first may be the malformed one. */
  private static boolean hasARecordALine(BufferedReader text) throws IOException {
    text.mark(2 * (LONGEST_LINE + 1));
    String first = nextLine(text);
    boolean lines =
        objectIn(first).isPresent()
            || (!first.strip().startsWith("[")
                && objectIn(nextLine(text))
                    .filter(members -> members.get("measurement") instanceof Map)
                    .isPresent());
    text.reset();
    return lines;
  }

  /** Passes over blank lines, and cuts a long one short. */
  private static String nextLine(Reader text) throws IOException {
    StringBuilder line = new StringBuilder();
    boolean begun = false;
    for (int c = text.read();
        c >= 0 && line.length() < LONGEST_LINE && !(begun && (c == '\n' || c == '\r'));
        c = text.read()) {
      line.append((char) c);
      begun |= !Character.isWhitespace(c);
    }
    return line.toString();
  }

  private static Optional<Map<?, ?>> objectIn(String line) {
    try {
      return JsonReader.parse(line) instanceof Map<?, ?> members
          ? Optional.of(members)
          : Optional.empty();
    } catch (InvalidValueException notByItself) {
      return Optional.empty();
    }
  }

  private void readLines(Reader text) throws IOException {
    StringBuilder line = new StringBuilder();
    char[] buffer = new char[1 << 13];
    long number = 1;
    char before = 0;
    for (int count = text.read(buffer); count >= 0; count = text.read(buffer)) {
      for (int i = 0; i < count; before = buffer[i++]) {
        char c = buffer[i];
        if (c == '\r' || (c == '\n' && before != '\r')) {
          line(line.toString(), number++);
          line.setLength(0);
        } else if (c != '\n' && line.length() <= LONGEST_LINE) {
          line.append(c);
        }
      }
    }
    line(line.toString(), number);
  }

  private void line(String line, long number) {
    if (line.isBlank()) {
      return;
    }
    SubmittedReading reading;
    try {
      if (line.length() > LONGEST_LINE) {
        throw new InvalidValueException(
            ErrorCode.TOO_LARGE,
            "it is past the telemetry record limit of 64 KiB",
            "Split its measurement");
      }
      // Files that were joined keep each one's byte-order mark.
      reading =
          reading(JsonReader.parse(line.startsWith("\ufeff") ? line.substring(1) : line), number);
    } catch (InvalidValueException invalidValue) {
      String why = invalidValue.why().replace(" at line 1, column ", " at column ");
      reading =
          new SubmittedReading(
              "",
              null,
              Errors.cannot(invalidValue.code(), "ingest a record", why, "Correct the line"));
    }
    readings.accept(new FileReading(reading, number, line.length()));
  }

  private void readValues(Reader text) throws IOException {
    try (JsonParser parser = JsonReader.FACTORY.createParser(text)) {
      try {
        while (parser.nextToken() != null) {
          if (parser.currentToken() != JsonToken.START_ARRAY) {
            value(parser);
            continue;
          }
          while (parser.nextToken() != JsonToken.END_ARRAY) {
            value(parser);
          }
        }
      } catch (JsonProcessingException e) {
        throw source.file.at(parser.currentLocation().getLineNr(), JsonReader.explain(e));
      }
    }
  }

  private void value(JsonParser parser) throws IOException {
    JsonLocation start = parser.currentTokenLocation();
    Object tree;
    try {
      tree = JsonReader.read(parser);
    } catch (InvalidValueException invalidValue) {
      throw source.file.at(start.getLineNr(), invalidValue);
    }
    long characters = parser.currentLocation().getCharOffset() - start.getCharOffset();
    readings.accept(
        new FileReading(reading(tree, start.getLineNr()), start.getLineNr(), characters));
  }

  private SubmittedReading reading(@Nullable Object tree, long line) {
    if (!(tree instanceof Map<?, ?> members)) {
      return SubmittedReading.ofTree(tree);
    }
    Map<Object, @Nullable Object> record = new LinkedHashMap<>(members);
    if (record.get("subject") == null) {
      record.put("subject", source.options.subject);
    }
    Object time = record.get("timestamp");
    if (time instanceof String || time instanceof BigDecimal) {
      record.put(
          "timestamp",
          source.time(
              time instanceof BigDecimal count ? count.toPlainString() : time.toString(), line));
    }
    return SubmittedReading.ofTree(record);
  }
}
