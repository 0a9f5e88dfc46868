package dev.varve.app.server.grpc;

import dev.varve.Varve;
import dev.varve.app.testing.TestBackend;
import dev.varve.conformance.ProductConformance;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import net.jqwik.api.lifecycle.AfterTry;

/**
 * The suite's product layer, through the Java client and a real server. Its store is in memory, or
 * the one that {@code -Dvarve.backend=POSTGRESQL} names.
 */
class RemoteConformanceTest extends ProductConformance {
  private static final String BACKEND = System.getProperty("varve.backend");

  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  @Override
  protected Varve open(Varve.Builder options) {
    Varve store = options.open(emptyStore());
    ConformanceServer server = new ConformanceServer(store);
    opened.push(server);
    // As with varve token issue, only a tenant that exists gets a token.
    return Varve.builder()
        .tokens(name -> "for-" + (name.isEmpty() ? "" : store.tenants().describe(name).name()))
        .open(server.url());
  }

  private String emptyStore() {
    if (BACKEND == null) {
      return "memory:";
    }
    TestBackend.EmptyStore fresh = TestBackend.valueOf(BACKEND).emptyStore(Path.of("target"));
    opened.push(fresh);
    return fresh.url();
  }

  @AfterTry
  void closeServers() throws Exception {
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }
}
