package dev.varve.app.serving;

import dev.varve.Varve;
import dev.varve.app.access.Gate;
import dev.varve.error.internal.Errors;
import dev.varve.ports.Time;
import org.jspecify.annotations.Nullable;

/**
 * What the HTTP and gRPC servers of one process share.
 *
 * @param tls null to speak plain text
 */
public record Serving(
    Gate gate, Metrics metrics, Health health, Workers workers, String host, @Nullable Tls tls)
    implements AutoCloseable {
  /** How long a connection may stay with no request. */
  public static final int IDLE_SECONDS = 60;

  /** {@code metrics} should be the observer that the store was opened with. */
  public static Serving of(
      Varve varve, Gate gate, Metrics metrics, String host, @Nullable Tls tls) {
    Health health = new Health(varve, Time.system());
    Workers workers = Workers.forThisHeap();
    metrics.watch(health, workers);
    return new Serving(gate, metrics, health, workers, host, tls);
  }

  /** Plain text on loopback. */
  public static Serving local(Varve varve, Gate gate) {
    return of(varve, gate, new Metrics(), "127.0.0.1", null);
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
