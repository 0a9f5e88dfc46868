package dev.varve.records;

/**
 * Reads and writes, across a tenant's tables, that take effect as if at one instant or not at all.
 *
 * <p>A transaction is optimistic and holds no lock. Writes are buffered until {@link #commit}, and
 * are seen by its own reads. The commit checks that every row and every range that was read is
 * still as it was, so what it read is known to be consistent only once it has committed. Not for
 * use by several threads at once.
 */
public interface Transaction extends AutoCloseable {
  /** The rows of a table, as this transaction sees them. */
  Table<Row> table(String name);

  /** The same, as Java records. See {@code Tenant.table(String, Class)}. */
  <R extends Record> Table<R> table(String name, Class<R> type);

  /**
   * Applies the writes, with one ledger entry, and ends the transaction whatever the outcome.
   *
   * @throws dev.varve.error.VarveException {@code conflict} if something that was read has changed,
   *     or what {@link Table#putAll} throws
   */
  WriteResult commit();

  /** Ends the transaction and forgets its writes. Does nothing if it has ended. */
  void rollback();

  /** {@link #rollback}. */
  @Override
  default void close() {
    rollback();
  }
}
