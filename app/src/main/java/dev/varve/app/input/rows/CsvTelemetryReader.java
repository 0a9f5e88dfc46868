package dev.varve.app.input.rows;

import static java.util.Objects.requireNonNull;

import dev.varve.app.input.rows.CsvRecordReader.Line;
import dev.varve.app.json.SubmittedReading;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.spi.ReadingIdGenerator;
import java.io.BufferedReader;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads telemetry from CSV. The columns other than the time and the subject become the measurement,
 * and each reading gets a generated id.
 */
final class CsvTelemetryReader {
  private static final Column TIME = Column.of("time", ColumnType.TIMESTAMP);
  private static final Column NUMBER = Column.of("number", ColumnType.FLOAT64);

  private final ReadingFile source;
  private final ReadingIdGenerator ids = new ReadingIdGenerator();

  CsvTelemetryReader(ReadingFile source) {
    this.source = source;
  }

  void read(BufferedReader text, Consumer<FileReading> readings) throws IOException {
    String named = source.options.timeColumn;
    CsvHeader header =
        CsvHeader.find(
            text,
            source.file,
            cells -> ReadingColumns.timeIn(cells, named).isEmpty() ? 0 : cells.size(),
            new InvalidValueException(
                "it is neither JSON nor CSV with a column named "
                    + (named == null ? "timestamp" : Errors.quote(named)),
                "Name the column that holds the time with --time-column"));
    CsvRecordReader lines = new CsvRecordReader(source.file, text, header);
    Line headings = requireNonNull(lines.next());
    ReadingColumns columns;
    try {
      columns = ReadingColumns.of(headings.cells(), source.options);
    } catch (InvalidValueException invalidValue) {
      throw source.file.at(headings.number(), invalidValue);
    }
    for (List<Line> block = lines.block(); !block.isEmpty(); block = lines.block()) {
      block.forEach(line -> preview(line.cells(), columns));
      for (Line line : block) {
        if (line.cells().equals(headings.cells())) {
          source.file.warn("passed over line " + line.number() + ", which repeats the header.");
        } else {
          readings.accept(
              new FileReading(
                  reading(line, columns, header.pointIsUsual()), line.number(), line.characters()));
        }
      }
    }
  }

  private void preview(List<String> cells, ReadingColumns columns) {
    source.cells.preview(TIME, columns.timeOf(cells));
    for (int i = 0; i < Math.min(cells.size(), columns.names().size()); i++) {
      if (columns.names().get(i) != null) {
        source.cells.preview(NUMBER, cells.get(i));
      }
    }
  }

  private SubmittedReading reading(Line line, ReadingColumns columns, boolean pointIsUsual) {
    List<String> cells = line.cells();
    InvalidValueException misshapen = checkCellCount(cells, columns);
    if (misshapen != null) {
      return new SubmittedReading("", null, misshapen.during("ingest a record"));
    }
    String time = source.time(columns.timeOf(cells), line.number());
    Map<String, Object> measurement = new HashMap<>();
    for (int i = 0; i < columns.names().size(); i++) {
      String name = columns.names().get(i);
      try {
        Object value = name == null ? null : source.cells.untyped(cells.get(i), pointIsUsual);
        if (value != null) {
          measurement.put(name, value);
        }
      } catch (InvalidValueException invalidValue) {
        throw source.file.at(
            line.number(), invalidValue.at("in column " + Errors.quote(requireNonNull(name))));
      }
    }
    String subject =
        columns.subject() < 0
            ? requireNonNull(source.options.subject)
            : CellParser.strip(cells.get(columns.subject()));
    return SubmittedReading.of(
        "",
        () -> {
          Instant timestamp = (Instant) ColumnType.TIMESTAMP.convert(time);
          return TelemetryRecord.of(
              ids.next(subject, timestamp, measurement), timestamp, subject, measurement);
        });
  }

  private static @Nullable InvalidValueException checkCellCount(
      List<String> cells, ReadingColumns columns) {
    for (int i = 0; i < Math.max(cells.size(), columns.names().size()); i++) {
      if (i >= cells.size() && columns.isHeaded(i)) {
        return new InvalidValueException(
            "the row ends before cell " + (i + 1), "Give it a cell for each heading");
      } else if (i < cells.size() && !columns.isHeaded(i) && !cells.get(i).isBlank()) {
        return new InvalidValueException(
            "cell " + (i + 1) + ", " + Errors.quote(cells.get(i)) + ", has no heading",
            "Name its column, or put quotes around a cell that holds the delimiter");
      }
    }
    return null;
  }
}
