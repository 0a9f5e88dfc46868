package dev.varve.client.internal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.TableSchema;
import org.jspecify.annotations.Nullable;

/**
 * The schemas that a client has fetched from a service. An entry may be stale, so a transaction
 * that relies on one has its commit check it.
 */
final class FetchedSchemas {
  private static final long CACHED_COLUMNS = 100_000;

  private record TenantTableRef(String tenant, TableRef table) {}

  private final Cache<TenantTableRef, TableSchema> schemas =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(CACHED_COLUMNS)
          .<TenantTableRef, TableSchema>weigher((key, schema) -> 1 + schema.columns().size())
          .build();

  @Nullable TableSchema get(String tenant, TableRef table) {
    return schemas.getIfPresent(new TenantTableRef(tenant, table));
  }

  void put(String tenant, TableRef table, TableSchema schema) {
    schemas.put(new TenantTableRef(tenant, table), schema);
  }

  void remove(String tenant, TableRef table) {
    schemas.invalidate(new TenantTableRef(tenant, table));
  }
}
