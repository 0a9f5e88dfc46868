package dev.varve.app.server.operations;

import dev.varve.Varve;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.error.internal.Errors;
import dev.varve.ports.Time;
import org.jspecify.annotations.Nullable;

/**
 * What the HTTP and gRPC servers of one process share.
 *
 * @param tls null to speak plain text
 */
public record ServerContext(
    RequestAuthorizer authorizer,
    ServiceMetrics metrics,
    ServiceHealth health,
    RequestWorkerPool workers,
    String host,
    @Nullable TlsIdentity tls)
    implements AutoCloseable {
  /** How long a connection may stay with no request. */
  public static final int IDLE_SECONDS = 60;

  /** {@code metrics} should be the observer that the store was opened with. */
  public static ServerContext of(
      Varve varve,
      RequestAuthorizer authorizer,
      ServiceMetrics metrics,
      String host,
      @Nullable TlsIdentity tls) {
    ServiceHealth health = new ServiceHealth(varve, Time.system());
    RequestWorkerPool workers = RequestWorkerPool.forThisHeap();
    metrics.watch(health, workers);
    return new ServerContext(authorizer, metrics, health, workers, host, tls);
  }

  /** Plain text on loopback. */
  public static ServerContext local(Varve varve, RequestAuthorizer authorizer) {
    return of(varve, authorizer, new ServiceMetrics(), "127.0.0.1", null);
  }

  public static void checkPort(int port) {
    if (port < 0 || port > 65_535) {
      throw Errors.invalid("listen on port " + port, "there is no such port", "Give 0 to 65535");
    }
  }

  /** Where a server of this scheme listens, such as {@code https://[::1]:7410}. */
  public String url(String scheme, int port) {
    boolean bareIpv6 = host.contains(":") && !host.startsWith("[");
    return scheme
        + (tls == null ? "" : "s")
        + "://"
        + (bareIpv6 ? "[" + host + "]" : host)
        + ":"
        + port;
  }

  @Override
  public void close() {
    workers.shutdown();
    health.close();
    metrics.close();
  }
}
