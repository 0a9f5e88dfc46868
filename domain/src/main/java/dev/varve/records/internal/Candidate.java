package dev.varve.records.internal;

import dev.varve.encoding.internal.Bytes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row that may match a query.
 *
 * @param stored its bytes, if they have been read in this snapshot
 */
record Candidate(Bytes sortKey, Bytes rowKey, @Nullable Bytes stored) {
  /** Candidates in the query's order, none of them twice. */
  interface Source {
    boolean hasMore();

    /** At least one if there are more, and at most this many. */
    List<Candidate> take(int count);
  }
}
