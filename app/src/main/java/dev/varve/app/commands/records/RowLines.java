package dev.varve.app.commands.records;

import dev.varve.app.json.RecordShapes;
import dev.varve.app.output.Layout;
import dev.varve.app.output.Output;
import dev.varve.app.output.Style;
import dev.varve.encoding.internal.values.ValueText;
import dev.varve.records.Row;
import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Prints rows. The columns are those of the first, since a row that was read has them all. */
final class RowLines {
  private RowLines() {}

  /** Returns how many rows there were. */
  static long print(Output out, Stream<Row> rows) {
    Iterator<Row> each = rows.iterator();
    if (!each.hasNext()) {
      return 0;
    }
    Row first = each.next();
    Layout<Row> layout = new Layout<>();
    for (String column : first.toMap().keySet()) {
      layout.column(
          column,
          row -> ValueText.of(Objects.requireNonNullElse(row.toMap().get(column), "NULL")),
          row -> row.toMap().get(column) == null ? Style.QUIET : Style.PLAIN);
    }
    Stream<Row> rest =
        StreamSupport.stream(Spliterators.spliteratorUnknownSize(each, Spliterator.ORDERED), false);
    return out.list(Stream.concat(Stream.of(first), rest), RecordShapes::row, layout);
  }
}
