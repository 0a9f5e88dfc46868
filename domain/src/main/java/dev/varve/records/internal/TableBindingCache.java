package dev.varve.records.internal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.error.spi.VarveLimits;
import dev.varve.records.spi.TableRef;
import dev.varve.storage.internal.TenantView;
import org.jspecify.annotations.Nullable;

/**
 * Caches the {@link TableBinding} of each recently used table. An entry may be stale: it only lets
 * a request be validated, and its keys prefetched, before the store confirms the table's state.
 */
public final class TableBindingCache {
  private static final long CACHED_BYTES = 16L * VarveLimits.MIB;
  private static final int ENTRY_BYTES = 400;

  /** No tenant has this name. */
  private static final String ANY_TENANT = "";

  private record CacheKey(String tenant, TableRef table) {}

  private final TableStateReader tables;
  private final Cache<CacheKey, TableBinding> lastSeen =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(CACHED_BYTES)
          .<CacheKey, TableBinding>weigher(
              (cacheKey, binding) ->
                  ENTRY_BYTES + 20 * binding.stored().length() + binding.sourceBytes())
          .build();

  public TableBindingCache(TableStateReader tables) {
    this.tables = tables;
  }

  /** The table as it was last seen, or else as it is now. */
  TableBinding guess(TenantHandle tenant, TableRef table) {
    TableBinding seen = lastSeen(tenant, table);
    return seen != null ? seen : tenant.read(view -> confirmed(tenant, table, view));
  }

  /**
   * Tenants with the same schema history store the same bytes, so a fleet of any size shares one
   * entry, and only a tenant that differed from it has its own.
   */
  @Nullable TableBinding lastSeen(TenantHandle tenant, TableRef table) {
    TableBinding own = lastSeen.getIfPresent(new CacheKey(tenant.name(), table));
    return own != null ? own : lastSeen.getIfPresent(new CacheKey(ANY_TENANT, table));
  }

  /** The table as it is in this view: the guess itself if that was right. */
  TableBinding confirmed(TenantHandle tenant, TableRef table, TenantView view) {
    TableBinding seen = lastSeen(tenant, table);
    if (seen != null && seen.matches(view.getAll(seen.slots()))) {
      return seen;
    }
    TableBinding read = TableBinding.read(view, tables, table);
    lastSeen.put(new CacheKey(tenant.name(), table), read);
    if (read.dependsOnlyOnTableState()) {
      lastSeen.put(new CacheKey(ANY_TENANT, table), read);
    }
    return read;
  }
}
