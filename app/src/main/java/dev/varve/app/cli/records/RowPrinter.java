package dev.varve.app.cli.records;

import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.RowResponse;
import dev.varve.encoding.spi.ValueText;
import dev.varve.records.Row;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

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
      table.column(
          column,
          row -> ValueText.of(Objects.requireNonNullElse(row.toMap().get(column), "NULL")),
          row -> row.toMap().get(column) == null ? TextStyle.QUIET : TextStyle.PLAIN);
    }
    Stream<Row> rest =
        StreamSupport.stream(Spliterators.spliteratorUnknownSize(each, Spliterator.ORDERED), false);
    return out.list(Stream.concat(Stream.of(first), rest), RowResponse::of, table);
  }
}
