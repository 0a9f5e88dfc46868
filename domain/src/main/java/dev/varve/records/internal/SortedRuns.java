package dev.varve.records.internal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.varve.encoding.internal.Bytes;
import dev.varve.error.internal.Limits;

/**
 * The sorted runs that a store's callers are paging through. They only save work: a server that
 * lacks a cursor's run gathers it again.
 */
public final class SortedRuns {
  private static final long CACHED_BYTES = 64L * Limits.MIB;

  /**
   * Names a run. Any run of this name was begun after its query's first page was asked for, or in
   * the very same state of the tenant, so it misses no row that has stood still since.
   *
   * @param table the table's stored state
   * @param began stands for the tenant's ledger at that first page
   */
  record Name(String tenant, Bytes table, String query, long began) {}

  private final Cache<Name, SortedRun> runs =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(CACHED_BYTES)
          .<Name, SortedRun>weigher(
              (name, run) -> run.weight() + name.table.length() + 2 * name.query.length())
          .build();

  /** The run that has the matches after this sort key, or else a new one. */
  SortedRun serving(Name name, Bytes after) {
    SortedRun run = runs.getIfPresent(name);
    return run != null && run.serves(after) ? run : new SortedRun(after);
  }

  void keep(Name name, SortedRun run) {
    runs.put(name, run);
  }
}
