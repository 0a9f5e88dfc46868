package dev.varve.records;

import dev.varve.paging.Page;
import dev.varve.schema.Fingerprint;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The rows of one table. A key is given as one value for each column of the primary key, in its
 * order, as the column's own class or as text.
 *
 * @param <T> what a row is read as
 */
public interface Table<T> {
  /** The row with this key. */
  Optional<T> get(Object... key);

  /** Inserts the row, or replaces the one with its key. */
  default void put(T row) {
    putAll(List.of(row));
  }

  /**
   * Puts all the rows or none, with one ledger entry. Of two with the same key, the later stays.
   *
   * @throws dev.varve.error.VarveException {@code invalid_argument} for a value that does not fit,
   *     {@code already_exists} for one that a unique index has, or {@code too_large}. If one row is
   *     at fault, the context has its position, from 1, as {@code row}.
   */
  void putAll(List<T> rows);

  /** Deletes the row with this key, and tells whether there was one. */
  boolean delete(Object... key);

  /**
   * The table for a client that was built for this fingerprint. It reads rows with that schema's
   * columns, even if they have been renamed, and its writes keep the values of columns that it does
   * not know. A call that the table's schema no longer allows throws {@code incompatible_schema}
   * with the reasons.
   */
  Table<T> pinnedTo(Fingerprint fingerprint);

  /**
   * One page of the rows that the query selects. Paging neither skips nor repeats a row that did
   * not change meanwhile.
   *
   * @throws dev.varve.error.VarveException {@code too_large} if no index gives the order and more
   *     than 100,000 rows match
   */
  Page<T> page(Query query);

  /** Runs the query to its end, and tells how it was answered. */
  Explanation explain(Query query);

  /** Every row that the query selects, fetched a page at a time as the stream is read. */
  default Stream<T> query(Query query) {
    Query paged = query.pageSize() == 0 ? query.pageSize(Integer.MAX_VALUE) : query;
    return Page.stream(page(paged), cursor -> page(paged.after(cursor)));
  }
}
