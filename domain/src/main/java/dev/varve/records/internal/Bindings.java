package dev.varve.records.internal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.varve.catalog.internal.Tables;
import dev.varve.error.internal.Limits;
import dev.varve.ledger.internal.TenantHandle;
import dev.varve.tenancy.internal.TenantView;
import org.jspecify.annotations.Nullable;

/**
 * Caches the {@link Binding} of each recently used table. An entry may be stale: it only lets a
 * request be validated, and its keys prefetched, before the store confirms the table's state.
 */
public final class Bindings {
  private static final long CACHED_BYTES = 16L * Limits.MIB;
  private static final int ENTRY_BYTES = 400;

  /** No tenant has this name. */
  private static final String ANY_TENANT = "";

  private record Use(String tenant, TableRef table) {}

  private final Tables tables;
  private final Cache<Use, Binding> lastSeen =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(CACHED_BYTES)
          .<Use, Binding>weigher((use, binding) -> ENTRY_BYTES + 20 * binding.stored().length())
          .build();

  public Bindings(Tables tables) {
    this.tables = tables;
  }

  /** The table as it was last seen, or else as it is now. */
  Binding guess(TenantHandle tenant, TableRef table) {
    Binding seen = lastSeen(tenant, table);
    return seen != null ? seen : tenant.read(view -> confirmed(tenant, table, view));
  }

  /**
   * Tenants with the same schema history store the same bytes, so a fleet of any size shares one
   * entry, and only a tenant that differed from it has its own.
   */
  @Nullable Binding lastSeen(TenantHandle tenant, TableRef table) {
    Binding own = lastSeen.getIfPresent(new Use(tenant.name(), table));
    return own != null ? own : lastSeen.getIfPresent(new Use(ANY_TENANT, table));
  }

  /** The table as it is in this view: the guess itself if that was right. */
  Binding confirmed(TenantHandle tenant, TableRef table, TenantView view) {
    Binding seen = lastSeen(tenant, table);
    if (seen != null && seen.matches(view.getAll(seen.slots()))) {
      return seen;
    }
    Binding read = Binding.read(view, tables, table);
    lastSeen.put(new Use(tenant.name(), table), read);
    if (read.restsOnStateAlone()) {
      lastSeen.put(new Use(ANY_TENANT, table), read);
    }
    return read;
  }
}
