package dev.varve.app.server.grpc;

import dev.varve.Varve;
import dev.varve.app.server.VarveServer;
import dev.varve.app.server.auth.Caller;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.server.auth.VerifiedToken;
import dev.varve.app.testing.TestServers;
import java.time.Instant;

/**
 * A gRPC server for the conformance suite. It takes the token {@code for-NAME} as that tenant's,
 * and {@code for-} as an admin's. {@code ReleasedClientIT} uses this class by reflection.
 */
public final class ConformanceServer implements AutoCloseable {
  private final Varve store;
  private final VarveServer server;

  /** Starts on a free loopback port. Closing it closes the store. */
  public ConformanceServer(Varve store) {
    this.store = store;
    server = TestServers.grpc(store, TestServers.authorizer(store, ConformanceServer::bearer));
  }

  private static VerifiedToken bearer(String token) {
    String tenant = token.substring("for-".length());
    Caller caller =
        new Caller(tenant.isEmpty() ? null : tenant, "<system>", Scope.all(tenant.isEmpty()));
    return new VerifiedToken(caller, Instant.MAX, Instant.MAX);
  }

  public String url() {
    return server.grpcUrl();
  }

  @Override
  public void close() {
    server.close();
    store.close();
  }
}
