package dev.varve.app.grpc;

import dev.varve.Varve;
import dev.varve.app.access.Caller;
import dev.varve.app.access.Credential;
import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import dev.varve.app.serving.Serving;
import java.time.Instant;

/**
 * A gRPC server for the conformance suite. It takes the token {@code for-NAME} as that tenant's,
 * and {@code for-} as an admin's. {@code ReleasedClientIT} uses this class by reflection.
 */
public final class ConformanceServer implements AutoCloseable {
  private final Varve store;
  private final Serving serving;
  private final GrpcService service;

  /** Starts on a free loopback port. Closing it closes the store. */
  public ConformanceServer(Varve store) {
    this.store = store;
    serving = Serving.local(store, new Gate(store, ConformanceServer::bearer));
    service = GrpcService.start(serving, 0);
  }

  private static Credential bearer(String token) {
    String tenant = token.substring("for-".length());
    Caller caller =
        new Caller(tenant.isEmpty() ? null : tenant, "<system>", Scope.all(tenant.isEmpty()));
    return new Credential(caller, Instant.MAX, Instant.MAX);
  }

  public String url() {
    return service.url();
  }

  @Override
  public void close() {
    service.close();
    serving.close();
    store.close();
  }
}
