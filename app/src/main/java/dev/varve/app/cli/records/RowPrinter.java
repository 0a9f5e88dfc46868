package dev.varve.app.cli.records;

import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.csv.CsvRowWriter;
import dev.varve.app.json.RowResponse;
import dev.varve.encoding.spi.ValueText;
import dev.varve.records.Row;
import dev.varve.schema.TableSchema;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Prints rows. The columns are those of the first, since a row that was read has them all. */
final class RowPrinter {
  private RowPrinter() {}

  /** Returns how many rows there were. */
  static long print(ResultPrinter out, Stream<Row> rows) {
    Iterator<Row> each = rows.iterator();
    if (!each.hasNext()) {
      return 0;
    }
    Row first = each.next();
    TextTable<Row> table = new TextTable<>();
    for (String column : first.toMap().keySet()) {
      addColumn(table, column, row -> row.toMap().get(column));
    }
    Stream<Row> rest =
        StreamSupport.stream(Spliterators.spliteratorUnknownSize(each, Spliterator.ORDERED), false);
    return out.list(Stream.concat(Stream.of(first), rest), RowResponse::of, table);
  }

  /** Adds a column that shows values as a row's are shown. */
  static <T> void addColumn(
      TextTable<T> table, String heading, Function<T, @Nullable Object> value) {
    table.column(
        heading,
        item -> ValueText.of(Objects.requireNonNullElse(value.apply(item), "NULL")),
        item -> value.apply(item) == null ? TextStyle.QUIET : TextStyle.PLAIN);
  }

  /** At a terminal, control characters are spelt out and the byte-order mark is left out. */
  static void printCsv(CommandContext call, TableSchema schema, Stream<Row> rows) {
    CsvRowWriter csv = new CsvRowWriter(schema);
    ResultPrinter out = call.out();
    if (call.processContext().outIsTerminal()) {
      out.say(TextStyle.PLAIN, csv.header());
      rows.forEach(row -> out.say(TextStyle.PLAIN, csv.line(row)));
    } else {
      out.raw(CsvRowWriter.BYTE_ORDER_MARK + csv.header(), CsvRowWriter.LINE_END);
      rows.forEach(row -> out.raw(csv.line(row), CsvRowWriter.LINE_END));
    }
  }
}
