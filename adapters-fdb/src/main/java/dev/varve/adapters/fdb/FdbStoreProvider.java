package dev.varve.adapters.fdb;

import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreProvider;
import dev.varve.ports.store.StoreUrl;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;

/** Opens FoundationDB stores, from URLs of the form {@code fdb:CLUSTER_FILE}. */
public final class FdbStoreProvider implements StoreProvider {
  @Override
  public Set<String> schemes() {
    return Set.of("fdb");
  }

  @Override
  public Store open(StoreUrl url) {
    FdbStore store = connect(url);
    try {
      store.probe();
      return store;
    } catch (RuntimeException e) {
      store.close();
      throw e;
    }
  }

  @Override
  public void destroy(StoreUrl url) {
    try (FdbStore store = connect(url)) {
      store.clearAll();
    }
  }

  private static FdbStore connect(StoreUrl url) {
    if (url.location().isBlank()) {
      throw new IllegalArgumentException(
          "it names no cluster file, as fdb:/etc/foundationdb/fdb.cluster does");
    }
    if (url.location().contains("?")) {
      throw new IllegalArgumentException("FoundationDB takes no parameter but prefix");
    }
    Path clusterFile = Path.of(url.location()).toAbsolutePath();
    FdbErrors errors = new FdbErrors(clusterFile);
    if (!Files.isRegularFile(clusterFile) || !Files.isReadable(clusterFile)) {
      throw errors.unavailable("there is no cluster file to read there. Check the path", null);
    }
    return new FdbStore(
        FdbNativeClient.open(clusterFile, errors), new FdbKeyLayout(url.prefix()), errors);
  }
}
