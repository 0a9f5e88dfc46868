package dev.varve.records.internal;

import dev.varve.records.Row;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A write that a transaction holds until it commits: a put of {@code given}, which reads back as
 * {@code values}; a delete has neither.
 *
 * @param number its place among the transaction's writes to this table, from 1
 * @param earlier the write to the same row that it replaced, if a running query may need that
 */
record BufferedWrite(
    List<Object> key,
    @Nullable Row given,
    @Nullable RowValues values,
    long size,
    long number,
    @Nullable BufferedWrite earlier) {
  /** The write that was in force after so many writes, if the row had one by then. */
  @Nullable BufferedWrite asOf(long writesMade) {
    BufferedWrite write = this;
    while (write != null && write.number > writesMade) {
      write = write.earlier;
    }
    return write;
  }
}
