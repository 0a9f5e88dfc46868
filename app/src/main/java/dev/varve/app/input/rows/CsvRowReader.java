package dev.varve.app.input.rows;

import static java.util.Objects.requireNonNull;

import dev.varve.app.input.rows.CsvRecordReader.Line;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.lint.spi.text.TextFile;
import dev.varve.records.Row;
import dev.varve.schema.Column;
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
 * its default.
 */
final class CsvRowReader {
  private final TextFile file;
  private final ColumnResolver names;
  private final CellParser cells;

  /** By position; null under a heading that is empty or ignored. */
  private final List<@Nullable Column> columns = new ArrayList<>();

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
    boolean pointIsUsual = header.pointIsUsual();
    for (List<Line> block = preview(lines); !block.isEmpty(); block = preview(lines)) {
      for (Line line : block) {
        if (line.cells().equals(headings.cells()) && columns.size() > 1) {
          file.warn("passed over line " + line.number() + ", which repeats the header.");
        } else {
          rows.accept(
              new FileRow(row(line, headings, pointIsUsual), line.number(), line.characters()));
        }
      }
    }
  }

  private void readHeadings(Line headings) {
    try {
      for (String heading : headings.cells()) {
        Column column = heading.isBlank() ? null : names.resolve(heading);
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
        put(values, column, line.cells().get(i), line.number(), pointIsUsual);
      }
    }
    return Row.of(values);
  }

  private void put(
      Map<String, @Nullable Object> values,
      Column column,
      String cell,
      long line,
      boolean pointIsUsual) {
    boolean empty = CellParser.isText(column) ? cell.isEmpty() : CellParser.strip(cell).isEmpty();
    try {
      if (!empty) {
        values.put(column.name(), cells.value(column, cell, pointIsUsual));
      }
    } catch (InvalidValueException invalidValue) {
      throw CellParser.locate(file, line, column, invalidValue);
    }
  }
}
