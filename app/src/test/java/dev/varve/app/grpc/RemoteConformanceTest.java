package dev.varve.app.grpc;

import dev.varve.Varve;
import dev.varve.app.access.Caller;
import dev.varve.app.access.Credential;
import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import dev.varve.app.serving.Serving;
import dev.varve.app.testing.Backend;
import dev.varve.conformance.ProductConformance;
import dev.varve.memory.internal.MemoryStore;
import dev.varve.ports.Time;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/**
 * The suite's product layer, through the Java client and a real server. Its store is in memory, or
 * the one that {@code -Dvarve.backend=POSTGRESQL} names.
 */
class RemoteConformanceTest extends ProductConformance {
  private static final String BACKEND = System.getProperty("varve.backend");

  @Override
  protected Varve open(Varve.Builder options) {
    if (BACKEND == null) {
      return served(options.open(new MemoryStore(Time.system())), () -> {});
    }
    Backend.Fresh fresh = Backend.valueOf(BACKEND).fresh(Path.of("target"));
    return served(options.open(fresh.url()), fresh::close);
  }

  private static Varve served(Varve store, Runnable cleanUp) {
    Serving serving = Serving.local(store, new Gate(store, RemoteConformanceTest::bearer));
    GrpcService service = GrpcService.start(serving, 0);
    // As with varve token issue, only a tenant that exists gets a token.
    Varve client =
        Varve.builder()
            .tokens(name -> "for-" + (name.isEmpty() ? "" : store.tenants().describe(name).name()))
            .open(service.url());
    return closing(
        client, List.of(client::close, service::close, serving::close, store::close, cleanUp));
  }

  private static Credential bearer(String token) {
    String tenant = token.substring("for-".length());
    Caller caller =
        new Caller(tenant.isEmpty() ? null : tenant, "<system>", Scope.all(tenant.isEmpty()));
    return new Credential(caller, Instant.MAX, Instant.MAX);
  }

  private static Varve closing(Varve client, List<Runnable> steps) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (method.getName().equals("close")) {
            steps.forEach(Runnable::run);
            return null;
          }
          try {
            return method.invoke(client, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
        };
    return (Varve)
        Proxy.newProxyInstance(Varve.class.getClassLoader(), new Class<?>[] {Varve.class}, handler);
  }
}
