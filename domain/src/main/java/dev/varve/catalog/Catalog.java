package dev.varve.catalog;

import dev.varve.paging.Page;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Declares, describes and drops one tenant's tables, and reads their schema history. Each method
 * throws {@link dev.varve.error.VarveException}, with {@code not_found} for an unknown tenant or
 * table.
 */
public interface Catalog {
  /** {@link #ensure(TableSchema, EnsureOptions)} with the default options. */
  default EnsureResult ensure(TableSchema schema) {
    return ensure(schema, EnsureOptions.defaults());
  }

  /**
   * Creates the table with this schema, or changes the table to it. If the table already has the
   * schema, nothing is written. Otherwise a new generation (a numbered history entry) is appended
   * atomically with the change. Concurrent calls serialise.
   *
   * <p>A new index or a stricter column applies to new writes at once, and is then backfilled over
   * the existing rows while reads and writes go on. If an existing row violates the new schema, a
   * further generation rolls the change back.
   *
   * @throws dev.varve.error.VarveException {@code incompatible_schema} if a change is breaking and
   *     was not allowed, or existing rows violate it
   */
  EnsureResult ensure(TableSchema schema, EnsureOptions options);

  /** The table as it is now. */
  TableInfo describe(String table);

  /** One page of the tables by name, from the start if {@code cursor} is null. */
  Page<TableInfo> page(@Nullable String cursor);

  /** Every table by name. */
  default List<TableInfo> list() {
    return Page.stream(page(null), this::page).toList();
  }

  /** One page of a table's history. A dropped table keeps its history. */
  Page<HistoryEntry> historyPage(String table, HistoryQuery query);

  /** Every entry that the query selects, fetched as the stream is read. */
  default Stream<HistoryEntry> history(String table, HistoryQuery query) {
    return Page.stream(
        historyPage(table, query), cursor -> historyPage(table, query.after(cursor)));
  }

  /** A table's whole history, oldest first. */
  default List<HistoryEntry> history(String table) {
    return history(table, HistoryQuery.all()).toList();
  }

  /**
   * What changed between two generations.
   *
   * @param from 0 for the generation before {@code to}
   * @param to 0 for the newest
   */
  Diff diff(String table, long from, long to);

  /** Whether a client built for this fingerprint can still read and write, and why not. */
  Compatibility check(String table, Fingerprint fingerprint);

  /**
   * Removes old history entries, never the newest, and records that in the ledger. Rows still read,
   * and {@link #check} still knows their fingerprints.
   *
   * @return how many entries were removed
   */
  long prune(String table, Prune which);

  /** Removes a table and its rows. Its history stays, and a new table of the name continues it. */
  void drop(String table);

  /**
   * Records what has already happened to a table elsewhere, breaking changes included. Steps that
   * an earlier call recorded are skipped, so importing the same steps again writes nothing.
   *
   * @return the generations that this call added
   * @throws dev.varve.error.VarveException {@code incompatible_schema} at a step that the rows do
   *     not allow. The steps before it stay recorded.
   */
  List<HistoryEntry> importPast(String table, List<PastStep> past);
}
