package dev.varve.records.internal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.spi.VarveLimits;

/**
 * Caches the {@link SortedRun}s that callers are paging through. The cache only saves work: a
 * server that lacks a cursor's run builds it again.
 */
public final class SortedRunCache {
  private static final long CACHED_BYTES = 64L * VarveLimits.MIB;

  /**
   * Identifies a run. Any run with this key was begun after its query's first page was requested,
   * or in an identical state of the tenant, so it misses no row that is unchanged since.
   *
   * @param table the table's stored state
   * @param began a hash of the tenant's ledger head at that first page
   */
  record RunKey(String tenant, Bytes table, String query, long began) {}

  private final Cache<RunKey, SortedRun> runs =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(CACHED_BYTES)
          .<RunKey, SortedRun>weigher(
              (runKey, run) -> run.weight() + runKey.table.length() + 2 * runKey.query.length())
          .build();

  /** The run that has the matches after this sort key, or else a new one. */
  SortedRun serving(RunKey runKey, Bytes after) {
    SortedRun run = runs.getIfPresent(runKey);
    return run != null && run.serves(after) ? run : new SortedRun(after);
  }

  void keep(RunKey runKey, SortedRun run) {
    runs.put(runKey, run);
  }
}
