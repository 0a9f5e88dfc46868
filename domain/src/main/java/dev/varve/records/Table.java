package dev.varve.records;

import dev.varve.paging.Page;
import dev.varve.schema.Fingerprint;
import java.util.Collection;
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

  /**
   * The row of each key, in order, read in one round trip and at one instant. A key of several
   * columns is a {@link List} of their values.
   *
   * @throws dev.varve.error.VarveException {@code too_large} past 10,000 keys or 16 MiB of rows
   */
  List<Optional<T>> getAll(Collection<?> keys);

  /** Inserts the row, or throws {@code already_exists} if there is one with its key. */
  default void insert(T row) {
    insertAll(List.of(row));
  }

  /** Like {@link #putAll}, but a key that is taken, or given twice, is {@code already_exists}. */
  void insertAll(List<T> rows);

  /**
   * Changes some columns of the row with this key. Outside a transaction the change is computed in
   * the commit, so concurrent updates neither conflict nor lose one another. Inside one it is a
   * read and a put: see {@link #updateOnCommit} for the other kind.
   *
   * @return the new row; empty if there is no row with this key
   * @throws dev.varve.error.VarveException {@code conflict} if the {@link Update#onlyIf condition}
   *     is not true, or what {@link #putAll} throws
   */
  Optional<T> update(Update update, Object... key);

  /**
   * An {@link #update} that returns nothing, so that even in a transaction it is computed in the
   * commit and makes nothing conflict. It follows the transaction's other writes, and the
   * transaction's reads do not see it. The commit fails with {@code not_found} if the row is
   * missing, and with a {@code conflict} that is not retried if the condition is not true.
   */
  void updateOnCommit(Update update, Object... key);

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
   * Deletes the rows for which the filter is true, and returns how many there were.
   *
   * <p>Outside a transaction there may be any number. They are deleted in batches, each of which
   * tests its rows again as it commits. A failure after the first batch is {@code outcome_unknown},
   * and repeating the call deletes the rest.
   *
   * @throws dev.varve.error.VarveException {@code invalid_argument} if the filter is empty
   */
  long deleteWhere(Filter filter);

  /** {@link #deleteWhere}, for every row. */
  long deleteAll();

  /** How many rows there are. See {@link #aggregate}. */
  default long count() {
    return aggregate(Aggregation.all()).count();
  }

  /** For how many rows the filter is true. See {@link #aggregate}. */
  default long count(Filter filter) {
    return aggregate(Aggregation.where(filter)).count();
  }

  /**
   * Counts rows, and computes their exact sums, minimums and maximums.
   *
   * <p>An aggregation that examines fewer than 4,000 rows and 16 MiB sees one instant. A larger one
   * may take several snapshots: it counts each unchanged row once, and may miss a row that changes
   * meanwhile or count it twice. Inside a transaction it is serializable, like any read.
   *
   * @throws dev.varve.error.VarveException {@code too_large} past 100,000 groups
   */
  Totals aggregate(Aggregation aggregation);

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
