package dev.varve.app.input.rows;

import dev.varve.lint.spi.text.TextFile;
import dev.varve.schema.TableSchema;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Streams one table's rows from a JSON or CSV file. The file's first character and its name decide
 * the format.
 */
public final class RowFile {
  private static final int MOST_LEADING_SPACE = 1 << 16;

  private final TextFile file;
  private final ColumnResolver columns;
  private final CellParser cells;
  private @Nullable CsvDialect dialect;

  /** A null order or mark is taken from the file, where the file shows it. */
  public RowFile(
      TextFile file, TableSchema schema, @Nullable DateOrder order, @Nullable DecimalMark mark) {
    this.file = file;
    this.columns = new ColumnResolver(schema);
    this.cells = new CellParser(file, order, mark);
  }

  /** Makes a column that the table lacks a warning instead of an error. */
  public void ignoreUnknownColumns() {
    columns.ignoreUnknown(file::warn);
  }

  /** Reads CSV in this dialect, whatever the start of the file suggests. */
  public void useDialect(CsvDialect dialect) {
    this.dialect = dialect;
  }

  /** Hands over each row in order, and throws at the first that cannot be read. */
  public void forEach(Consumer<FileRow> rows) {
    try (BufferedReader text = file.open()) {
      int first = firstCharacter(text);
      if (first == -1) {
        file.warn("it is empty.");
      } else if (isJson(file, first)) {
        new JsonRowReader(file, columns, cells).read(text, rows);
      } else {
        new CsvRowReader(file, text, columns, cells, dialect).read(rows);
      }
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }

  static boolean isJson(TextFile file, int first) {
    String name = file.name().toLowerCase(Locale.ROOT);
    boolean namedCsv = name.endsWith(".csv") || name.endsWith(".tsv");
    boolean namedJson = Stream.of(".json", ".jsonl", ".ndjson").anyMatch(name::endsWith);
    return first == '{' || namedJson || (first == '[' && !namedCsv);
  }

  static int firstCharacter(BufferedReader text) throws IOException {
    text.mark(MOST_LEADING_SPACE + 1);
    int c = text.read();
    for (int read = 1; read < MOST_LEADING_SPACE && Character.isWhitespace(c); read++) {
      c = text.read();
    }
    text.reset();
    return c;
  }
}
