package dev.varve.conformance.internal;

import dev.varve.ports.Randomness;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreProvider;
import dev.varve.ports.store.StoreUrl;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** A store that nothing else has used, under a fresh prefix. Closing it removes all its data. */
public final class TemporaryStore implements AutoCloseable {
  private static final Randomness NAMES = Randomness.system();

  private final StoreUrl url;
  private final StoreProvider provider;
  private final List<Store> instances = new ArrayList<>();

  private TemporaryStore(StoreUrl url) {
    this.url = url;
    provider =
        StoreProvider.find(url)
            .orElseThrow(
                () -> new IllegalArgumentException("no backend on the class path has its scheme"));
  }

  /** A temporary store in the database that a URL names, whatever prefix the URL has. */
  public static TemporaryStore in(String database) {
    StoreUrl url = StoreUrl.parse(database);
    if (url.scheme().equals("memory")) {
      // Without a name, each instance would have data of its own.
      url = StoreUrl.parse("memory:conformance");
    }
    String name = "conformance_" + HexFormat.of().toHexDigits(NAMES.nextLong());
    return new TemporaryStore(url.withPrefix(name));
  }

  /** Another temporary store, whose prefix starts with this one's. */
  public TemporaryStore neighbour() {
    return new TemporaryStore(url.withPrefix(url.prefix() + "s"));
  }

  /** One more instance of the store, as another server would have. */
  public Store open() {
    Store store = provider.open(url);
    instances.add(store);
    return store;
  }

  @Override
  public void close() {
    if (!instances.isEmpty()) {
      instances.forEach(Store::close);
      instances.clear();
      provider.destroy(url);
    }
  }
}
