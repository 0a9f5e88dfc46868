package dev.varve.app.input.rows;

import static java.util.Objects.requireNonNull;

import dev.varve.app.csv.CsvEscapes;
import dev.varve.app.input.rows.CsvRecordReader.Line;
import dev.varve.encoding.Json;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.lint.spi.text.TextFile;
import dev.varve.records.Row;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table's rows from CSV with a header. An empty cell gives no value, so its column takes
 * its default. {@link CsvEscapes} has the spellings of null, and of text that starts like a
 * formula.
 */
final class CsvRowReader {
  private final TextFile file;
  private final ColumnResolver names;
  private final CellParser cells;

  /** By position; null under a heading that is empty or ignored. */
  private final List<@Nullable Column> columns = new ArrayList<>();

  /** False if the file's writer quotes without need, so that {@code ""} is just an empty cell. */
  private boolean quotesMatter;

  CsvRowReader(TextFile file, ColumnResolver names, CellParser cells) {
    this.file = file;
    this.names = names;
    this.cells = cells;
  }

  void read(BufferedReader text, Consumer<FileRow> rows) throws IOException {
    CsvHeader header = CsvHeader.find(text, file, names);
    CsvRecordReader lines = new CsvRecordReader(file, text, header);
    Line headings = requireNonNull(lines.next());
    readHeadings(headings);
    quotesMatter =
        headings.quoted().stream()
            .mapToObj(headings.cells()::get)
            .allMatch(CsvEscapes::needsQuotes);
    if (quotesMatter) {
      lines.keepQuotedBlanks();
    }
    TotalRowDetector totals = new TotalRowDetector(file);
    for (List<Line> block = preview(lines); !block.isEmpty(); block = preview(lines)) {
      for (Line line : block) {
        if (repeats(headings, line)) {
          file.warn("passed over line " + line.number() + ", which repeats the header.");
          continue;
        }
        Row row;
        try {
          row = row(line, headings, header.pointIsUsual());
        } catch (VarveException refusal) {
          totals.warnOfRefused(line);
          throw refusal;
        }
        totals.read(line);
        rows.accept(new FileRow(row, line.number(), line.characters()));
      }
    }
    totals.warnOfClosingLines();
  }

  private boolean repeats(Line headings, Line line) {
    return columns.size() > 1
        && line.cells().equals(headings.cells())
        && (!quotesMatter || line.quoted().equals(headings.quoted()));
  }

  private void readHeadings(Line headings) {
    try {
      for (String heading : headings.cells()) {
        Column column =
            heading.isBlank() ? null : names.resolve(CsvEscapes.unescape(heading, null));
        if (column != null && columns.contains(column)) {
          throw ColumnResolver.duplicateColumn(column);
        }
        columns.add(column);
      }
    } catch (InvalidValueException invalidValue) {
      throw file.at(headings.number(), invalidValue);
    }
  }

  private List<Line> preview(CsvRecordReader lines) {
    List<Line> block = lines.block();
    for (Line line : block) {
      for (int i = 0; i < Math.min(columns.size(), line.cells().size()); i++) {
        Column column = columns.get(i);
        if (column != null) {
          cells.preview(column, line.cells().get(i));
        }
      }
    }
    return block;
  }

  private Row row(Line line, Line headings, boolean pointIsUsual) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    int count = line.cells().size();
    for (int i = 0; i < Math.max(count, columns.size()); i++) {
      Column column = i < columns.size() ? columns.get(i) : null;
      if (column == null) {
        boolean headed = i < columns.size() && !headings.cells().get(i).isBlank();
        if (!headed && i < count && !line.cells().get(i).isBlank()) {
          throw file.invalid(
              line.number(),
              "cell " + (i + 1) + ", " + Errors.quote(line.cells().get(i)) + ", has no heading",
              "Name its column, or put quotes around a cell that holds the delimiter");
        }
      } else if (i >= count) {
        throw file.invalid(
            line.number(),
            "the row ends before column " + column.name(),
            "Give it a cell for each heading");
      } else {
        put(values, column, line, i, pointIsUsual);
      }
    }
    return Row.of(values);
  }

  private void put(
      Map<String, @Nullable Object> values,
      Column column,
      Line line,
      int at,
      boolean pointIsUsual) {
    String cell = line.cells().get(at);
    boolean quoted = quotesMatter && line.quoted().get(at);
    boolean text = CellParser.isText(column);
    ColumnType.Kind kind = column.type().kind();
    boolean takesJson =
        kind == ColumnType.Kind.SQL || (kind == ColumnType.Kind.JSON && cell.equals("null"));
    try {
      Json json = quoted && takesJson ? CsvEscapes.nonText(cell) : null;
      if (json != null) {
        values.put(column.name(), json);
      } else if (cell.equals(CsvEscapes.NULL) && (!text || hasDefaultAndNull(column))) {
        values.put(column.name(), null);
      } else if (!(text ? cell : CellParser.strip(cell)).isEmpty()
          || (quoted && cell.isEmpty() && (text || kind == ColumnType.Kind.BYTES))) {
        values.put(
            column.name(), cells.value(column, CsvEscapes.unescape(cell, column), pointIsUsual));
      }
    } catch (InvalidValueException invalidValue) {
      throw CellParser.locate(file, line.number(), column, invalidValue);
    }
  }

  /** In any other text column an empty cell says null, so the marker is left to be text. */
  private static boolean hasDefaultAndNull(Column column) {
    return column.defaultValue() != null && !column.isNotNull();
  }
}
