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
 * its default. In Varve's own {@link CsvDialect}, a cell may also be one of the {@link CsvEscapes}.
 */
final class CsvRowReader {
  private final TextFile file;
  private final ColumnResolver names;
  private final CellParser cells;

  /** By position; null under a heading that is empty or ignored. */
  private final List<@Nullable Column> columns = new ArrayList<>();

  private final CsvRecordReader lines;
  private final Line headings;
  private final boolean pointIsUsual;
  private final CsvDialectChoice dialect;

  /** False if the file's writer quotes without need, so that {@code ""} is just an empty cell. */
  private final boolean quotesMatter;

  /** Reads the header. A null dialect is taken from it. */
  CsvRowReader(
      TextFile file,
      BufferedReader text,
      ColumnResolver names,
      CellParser cells,
      @Nullable CsvDialect given)
      throws IOException {
    this.file = file;
    this.names = names;
    this.cells = cells;
    CsvHeader header = CsvHeader.find(text, file, names);
    pointIsUsual = header.pointIsUsual();
    lines = new CsvRecordReader(file, text, header);
    headings = requireNonNull(lines.next());
    quotesMatter =
        headings.quoted().stream()
            .mapToObj(headings.cells()::get)
            .allMatch(CsvEscapes::needsQuotes);
    boolean startsAsExport =
        file.hasUtf8Mark() && quotesMatter && header.linesAbove() == 0 && header.delimiter() == ',';
    dialect = new CsvDialectChoice(file, given, startsAsExport);
  }

  void read(Consumer<FileRow> rows) {
    readHeadings();
    if (quotesMatter && dialect.hasEscapes()) {
      lines.keepQuotedBlanks();
    }
    TotalRowDetector totals = new TotalRowDetector(file);
    for (List<Line> block = preview(); !block.isEmpty(); block = preview()) {
      for (Line line : block) {
        if (repeatsHeader(line)) {
          file.warn("passed over line " + line.number() + ", which repeats the header.");
          continue;
        }
        Row row;
        try {
          row = row(line);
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

  private boolean repeatsHeader(Line line) {
    return columns.size() > 1
        && line.cells().equals(headings.cells())
        && (!dialect.hasEscapes() || !quotesMatter || line.quoted().equals(headings.quoted()));
  }

  private void readHeadings() {
    try {
      for (String heading : headings.cells()) {
        String name = dialect.hasEscapes() ? CsvEscapes.unescape(heading, null) : heading;
        Column column = name.isBlank() ? null : names.resolve(name);
        if (column != null && columns.contains(column)) {
          throw ColumnResolver.duplicateColumn(column);
        }
        columns.add(column);
      }
    } catch (InvalidValueException invalidValue) {
      throw file.at(headings.number(), invalidValue);
    }
  }

  private List<Line> preview() {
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

  private Row row(Line line) {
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
        put(values, column, line, i);
      }
    }
    return Row.of(values);
  }

  private void put(Map<String, @Nullable Object> values, Column column, Line line, int at) {
    String cell = line.cells().get(at);
    boolean quoted = quotesMatter && line.quoted().get(at);
    boolean text = CellParser.isText(column);
    try {
      if (isEscape(column, cell, quoted)) {
        dialect.reliedOn(line.number(), cell);
        if (dialect.hasEscapes()) {
          values.put(column.name(), escapedValue(column, cell, quoted));
          return;
        }
      }
      if (!text && cell.equals(CsvEscapes.NULL)) {
        values.put(column.name(), null);
      } else if (!(text ? cell : CellParser.strip(cell)).isEmpty()) {
        values.put(column.name(), cells.value(column, cell, pointIsUsual));
      }
    } catch (InvalidValueException invalidValue) {
      throw CellParser.locate(file, line.number(), column, invalidValue);
    }
  }

  /** Whether the cell means something else in Varve's dialect than in plain CSV. */
  private static boolean isEscape(Column column, String cell, boolean quoted) {
    boolean text = CellParser.isText(column);
    if (cell.isEmpty()) {
      return quoted && (text || column.type().kind() == ColumnType.Kind.BYTES);
    }
    return (text && cell.equals(CsvEscapes.NULL))
        || (quoted && quotedJson(column, cell) != null)
        || CsvEscapes.isEscaped(cell, column);
  }

  private @Nullable Object escapedValue(Column column, String cell, boolean quoted) {
    Json json = quoted ? quotedJson(column, cell) : null;
    if (json != null || cell.equals(CsvEscapes.NULL)) {
      return json;
    }
    return cells.value(column, CsvEscapes.unescape(cell, column), pointIsUsual);
  }

  /** The JSON that only quotes tell from text, or from no value. */
  private static @Nullable Json quotedJson(Column column, String cell) {
    ColumnType.Kind kind = column.type().kind();
    boolean ambiguous =
        kind == ColumnType.Kind.SQL || (kind == ColumnType.Kind.JSON && cell.equals("null"));
    return ambiguous ? CsvEscapes.nonText(cell) : null;
  }
}
