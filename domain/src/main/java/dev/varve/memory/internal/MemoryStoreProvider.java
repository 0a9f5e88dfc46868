package dev.varve.memory.internal;

import dev.varve.memory.spi.MemoryStore;
import dev.varve.ports.Time;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreProvider;
import dev.varve.ports.store.StoreUrl;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Opens {@code memory:} URLs. */
public final class MemoryStoreProvider implements StoreProvider {
  private static final Map<List<String>, VersionedMap> NAMED = new ConcurrentHashMap<>();

  @Override
  public Set<String> schemes() {
    return Set.of("memory");
  }

  @Override
  public Store open(StoreUrl url) {
    VersionedMap data =
        url.location().isEmpty()
            ? new VersionedMap()
            : NAMED.computeIfAbsent(name(url), name -> new VersionedMap());
    return new MemoryStore(data, Time.system());
  }

  @Override
  public void destroy(StoreUrl url) {
    NAMED.remove(name(url));
  }

  private static List<String> name(StoreUrl url) {
    return List.of(url.location(), url.prefix());
  }
}
