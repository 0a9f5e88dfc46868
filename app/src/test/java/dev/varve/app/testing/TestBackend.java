package dev.varve.app.testing;

import dev.varve.ports.Randomness;
import dev.varve.ports.store.StoreProvider;
import dev.varve.ports.store.StoreUrl;
import dev.varve.testservers.FdbServer;
import dev.varve.testservers.PostgresServer;
import java.nio.file.Path;
import java.util.HexFormat;

/** The shipped backends, for a test that must hold on each. */
public enum TestBackend {
  SQLITE,
  POSTGRESQL,
  FOUNDATIONDB;

  /** A store that nothing else has used. Closing it removes its data. */
  public record EmptyStore(String url) implements AutoCloseable {
    @Override
    public void close() {
      StoreUrl parsed = StoreUrl.parse(url);
      StoreProvider.find(parsed).orElseThrow().destroy(parsed);
    }
  }

  /** Skips the calling test if this is FoundationDB and there is no server. */
  public EmptyStore emptyStore(Path folder) {
    String database =
        switch (this) {
          case SQLITE -> "sqlite:" + folder.resolve("backend.db");
          case POSTGRESQL -> PostgresServer.sharedUrl();
          case FOUNDATIONDB -> FdbServer.sharedUrl();
        };
    String prefix = "test_" + HexFormat.of().toHexDigits(Randomness.system().nextLong());
    return new EmptyStore(StoreUrl.parse(database).withPrefix(prefix).unredacted());
  }
}
