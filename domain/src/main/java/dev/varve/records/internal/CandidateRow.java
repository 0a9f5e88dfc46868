package dev.varve.records.internal;

import dev.varve.encoding.spi.Bytes;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A row found by a scan or a sort, which has yet to be tested against the query's filter. */
final class CandidateRow {
  /** Candidates in the query's order, none of them twice. */
  interface Source {
    boolean hasMore();

    /** At least one if there are more, and at most this many. */
    List<CandidateRow> take(int count);
  }

  private final Supplier<Bytes> sortKeySupplier;
  private final Bytes rowKey;
  private final @Nullable Bytes stored;
  private @Nullable Bytes sortKey;

  /** The sort key is computed lazily. A query with a single scan needs only one for each page. */
  CandidateRow(Supplier<Bytes> sortKey, Bytes rowKey, @Nullable Bytes stored) {
    this.sortKeySupplier = sortKey;
    this.rowKey = rowKey;
    this.stored = stored;
  }

  Bytes sortKey() {
    if (sortKey == null) {
      sortKey = sortKeySupplier.get();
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
