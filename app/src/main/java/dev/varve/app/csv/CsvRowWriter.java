package dev.varve.app.csv;

import dev.varve.encoding.Json;
import dev.varve.encoding.spi.ValueText;
import dev.varve.records.Row;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Formats a table's rows as lines of RFC 4180 CSV. As in PostgreSQL's CSV, null is an empty cell
 * and empty text is {@code ""}. Commons CSV cannot choose cell by cell what to quote.
 */
public final class CsvRowWriter {
  /** Without it, Excel reads UTF-8 in the machine's own code page. */
  public static final String BYTE_ORDER_MARK = "\ufeff";

  public static final String LINE_END = "\r\n";

  private final List<Column> columns = new ArrayList<>();
  private final List<String> headings;

  public CsvRowWriter(TableSchema schema) {
    if (schema.primaryKey().isEmpty()) {
      columns.add(Column.of(TableSchema.ROW_ID, ColumnType.INT64));
    }
    columns.addAll(schema.columns());
    headings = columns.stream().map(column -> text(column.name(), null)).toList();
  }

  public String header() {
    return String.join(",", headings);
  }

  public String line(Row row) {
    List<String> cells = new ArrayList<>();
    columns.forEach(column -> cells.add(cell(column, row.get(column.name()))));
    Object first = row.get(columns.get(0).name());
    // The reader passes over a repeated header, so a row that reads like one is spelt otherwise.
    if (first != null && cells.equals(headings)) {
      cells.set(0, quoted(CsvEscapes.asJsonString(ValueText.of(first))));
    }
    return String.join(",", cells);
  }

  private static String cell(Column column, @Nullable Object value) {
    if (value == null) {
      return column.defaultValue() == null ? "" : CsvEscapes.NULL;
    } else if (value instanceof Json json) {
      // No JSON is a formula, but a bare null would be read as no value.
      String text = json.toString();
      boolean marked = column.type().kind() == ColumnType.Kind.SQL || text.equals("null");
      return marked || CsvEscapes.needsQuotes(text) ? quoted(text) : text;
    }
    boolean number = value instanceof Number && !value.equals(Double.NEGATIVE_INFINITY);
    return number ? ValueText.of(value) : text(ValueText.of(value), column);
  }

  private static String text(String text, @Nullable Column column) {
    String cell = CsvEscapes.escape(text, column);
    return CsvEscapes.needsQuotes(cell) ? quoted(cell) : cell;
  }

  private static String quoted(String cell) {
    return '"' + cell.replace("\"", "\"\"") + '"';
  }
}
