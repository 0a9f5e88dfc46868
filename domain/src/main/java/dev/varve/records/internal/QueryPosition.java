package dev.varve.records.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.records.internal.plan.RowOrdering;

/**
 * The content of a query's cursor: where the next page starts.
 *
 * @param returned how many rows earlier pages held
 * @param after the sort key up to which every match has been returned; empty at the start
 * @param sortBegan 0 if the rows are read in order; see {@link SortedRunCache.RunKey}
 */
record QueryPosition(long returned, Bytes after, long sortBegan) {
  static final QueryPosition START = new QueryPosition(0, Bytes.EMPTY, 0);

  static QueryPosition decode(ByteReader in, RowOrdering ordering) {
    QueryPosition position = new QueryPosition(in.count(), Bytes.wrap(in.bytes()), in.signed());
    if (position.after.length() > 0) {
      // A forged key is refused here, as a bad cursor.
      ordering.split(position.after);
    }
    return position;
  }

  ByteWriter encode() {
    return new ByteWriter().count(returned).bytes(after.array()).signed(sortBegan);
  }
}
