package dev.varve.app.grpc;

import dev.varve.Varve;
import dev.varve.app.access.Caller;
import dev.varve.app.access.Credential;
import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import dev.varve.app.serving.Serving;
import dev.varve.conformance.ProductConformance;
import dev.varve.memory.internal.MemoryStore;
import dev.varve.ports.Time;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Instant;
import java.util.List;

/** The suite's product layer, through the Java client and a real server. */
class RemoteConformanceTest extends ProductConformance {
  @Override
  protected Varve open(Varve.Builder options) {
    Varve store = options.open(new MemoryStore(Time.system()));
    Serving serving = Serving.local(store, new Gate(store, RemoteConformanceTest::bearer));
    GrpcService service = GrpcService.start(serving, 0);
    // As with varve token issue, only a tenant that exists gets a token.
    Varve client =
        Varve.builder()
            .tokens(name -> "for-" + (name.isEmpty() ? "" : store.tenants().describe(name).name()))
            .open(service.url());
    return closing(client, List.of(client::close, service::close, serving::close, store::close));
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
