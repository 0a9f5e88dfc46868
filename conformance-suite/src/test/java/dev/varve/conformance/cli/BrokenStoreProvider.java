package dev.varve.conformance.cli;

import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreProvider;
import dev.varve.ports.store.StoreUrl;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Serves {@code broken:FLAW}, and {@code broken:} for the same store with no flaw. */
public final class BrokenStoreProvider implements StoreProvider {
  static final Map<String, BrokenStore.Database> DATABASES = new ConcurrentHashMap<>();

  @Override
  public Set<String> schemes() {
    return Set.of("broken");
  }

  @Override
  public Store open(StoreUrl url) {
    StoreFlaw flaw = url.location().isEmpty() ? null : StoreFlaw.valueOf(url.location());
    return new BrokenStore(
        DATABASES.computeIfAbsent(name(url), name -> new BrokenStore.Database()), flaw);
  }

  @Override
  public void destroy(StoreUrl url) {
    DATABASES.remove(name(url));
  }

  private static String name(StoreUrl url) {
    return url.location().equals(StoreFlaw.IGNORED_PREFIX.name()) ? "" : url.prefix();
  }
}
