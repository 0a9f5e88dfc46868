package dev.varve.records.internal;

import dev.varve.encoding.internal.Bytes;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A row that may match a query. */
final class Candidate {
  /** Candidates in the query's order, none of them twice. */
  interface Source {
    boolean hasMore();

    /** At least one if there are more, and at most this many. */
    List<Candidate> take(int count);
  }

  private final Supplier<Bytes> place;
  private final Bytes rowKey;
  private final @Nullable Bytes stored;
  private @Nullable Bytes sortKey;

  /** Its sort key is worked out only if it is needed, which for one walk is once a page. */
  Candidate(Supplier<Bytes> sortKey, Bytes rowKey, @Nullable Bytes stored) {
    this.place = sortKey;
    this.rowKey = rowKey;
    this.stored = stored;
  }

  Bytes sortKey() {
    if (sortKey == null) {
      sortKey = place.get();
    }
    return sortKey;
  }

  Bytes rowKey() {
    return rowKey;
  }

  /** The row's bytes, if they have been read in this snapshot. */
  @Nullable Bytes stored() {
    return stored;
  }
}
