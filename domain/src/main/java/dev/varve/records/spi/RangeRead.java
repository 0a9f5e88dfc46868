package dev.varve.records.spi;

import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Hash;
import dev.varve.records.Query;
import dev.varve.records.Row;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A digest of the rows that a transaction read from one page of a query. The commit reads the same
 * range again and compares.
 *
 * @param end the cursor that the read ended at; null if it reached the last match
 * @param digest of the rows, as {@link #digestOf} gives it
 */
public record RangeRead(TableRef table, Query query, @Nullable String end, Hash digest) {
  public static Hash digestOf(List<Row> rows) {
    return Hash.of(new ByteWriter().list(rows, (out, row) -> out.text(row.etag())).toBytes());
  }
}
