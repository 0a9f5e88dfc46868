package dev.varve.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.conformance.ProductConformance;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import net.jqwik.api.Example;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.lifecycle.PropagationMode;

/**
 * The released gRPC client runs the released conformance suite against the current server. Results,
 * error codes and ledger bytes must equal those of the release's in-memory store, apart from what
 * {@link CorrectedResultsHook} lists.
 */
@AddLifecycleHook(value = CorrectedResultsHook.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
class ReleasedClientIT extends ProductConformance {
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  @Override
  protected Varve open(Varve.Builder options) {
    CurrentServer server = CurrentServer.start(options);
    opened.push(server);
    Varve admin = Varve.builder().token("for-").open(server.url());
    opened.push(admin);
    // As with varve token issue, only a tenant that exists gets a token.
    return Varve.builder()
        .tokens(name -> "for-" + (name.isEmpty() ? "" : admin.tenants().describe(name).name()))
        .open(server.url());
  }

  @AfterTry
  void closeServers() throws Exception {
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
  }

  @Example
  void theClientIsTheReleasedOneAndTheServerIsThisBuild() throws ClassNotFoundException {
    for (String name : List.of("dev.varve.Varve", "dev.varve.client.internal.GrpcConnector")) {
      assertThat(jarOf(Class.forName(name))).endsWith(System.getProperty("api.baseline") + ".jar");
      assertThat(jarOf(CurrentServer.load(name)))
          .contains("/app/target/lib/")
          .doesNotContain(System.getProperty("api.baseline"));
    }
  }

  private static String jarOf(Class<?> type) {
    return type.getProtectionDomain().getCodeSource().getLocation().getPath();
  }
}
