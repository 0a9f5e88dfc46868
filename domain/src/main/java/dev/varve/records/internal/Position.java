package dev.varve.records.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.records.internal.plan.Ordering;

/**
 * The content of a query's cursor: where the next page starts.
 *
 * @param returned how many rows earlier pages held
 * @param after the sort key up to which every match has been returned; empty at the start
 * @param sortBegan 0 if the rows are read in order; see {@link SortedRuns.Name}
 */
record Position(long returned, Bytes after, long sortBegan) {
  static final Position START = new Position(0, Bytes.EMPTY, 0);

  static Position decode(Unpacker in, Ordering ordering) {
    Position position = new Position(in.count(), Bytes.wrap(in.bytes()), in.signed());
    if (position.after.length() > 0) {
      // A forged key is refused here, as a bad cursor.
      ordering.split(position.after);
    }
    return position;
  }

  Packer encode() {
    return new Packer().count(returned).bytes(after.array()).signed(sortBegan);
  }
}
