package dev.varve.records.internal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.varve.encoding.internal.Bytes;
import dev.varve.error.internal.Limits;

/**
 * Caches the {@link SortedRun}s that callers are paging through. The cache only saves work: a
 * server that lacks a cursor's run builds it again.
 */
public final class SortedRuns {
  private static final long CACHED_BYTES = 64L * Limits.MIB;

  /**
   * Identifies a run. Any run with this key was begun after its query's first page was requested,
   * or in an identical state of the tenant, so it misses no row that is unchanged since.
   *
   * @param table the table's stored state
   * @param began a hash of the tenant's ledger head at that first page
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
