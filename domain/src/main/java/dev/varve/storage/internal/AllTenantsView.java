package dev.varve.storage.internal;

import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.WriteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * Reads many tenants in one snapshot, for work that visits them all. A key is fetched from the
 * store once, so {@link #prefetch} turns a read in each tenant into one round trip.
 */
public final class AllTenantsView {
  private final Snapshot cached;

  public AllTenantsView(Snapshot snapshot) {
    cached = snapshot instanceof WriteBuffer ? snapshot : new WriteBuffer(snapshot, Set.of());
  }

  public TenantView system() {
    return of(Partition.SYSTEM);
  }

  public TenantView of(Partition tenant) {
    return new TenantView(tenant, cached);
  }

  /** The first tenants in a span of the tenant list. */
  public List<Partition> tenants(KeySpan span, int count) {
    return system().scan(span, false, count, Integer.MAX_VALUE).items().stream()
        .map(item -> Keyspace.tenantIn(item.typedKey()))
        .toList();
  }

  public void prefetch(List<Partition> tenants, Function<Partition, List<TypedKey>> typedKeys) {
    List<Key> keys = new ArrayList<>();
    tenants.forEach(tenant -> keys.addAll(TenantView.keys(tenant, typedKeys.apply(tenant))));
    cached.getAll(keys);
  }
}
