package dev.varve.app.http;

import dev.varve.Varve;
import dev.varve.app.access.Gate;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Limits;
import io.micronaut.context.ApplicationContext;
import io.micronaut.http.server.exceptions.ServerStartupException;
import io.micronaut.runtime.graceful.GracefulShutdownCapable;
import io.micronaut.runtime.server.EmbeddedServer;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** A running HTTP server. */
public final class HttpService implements AutoCloseable {
  /** The executor of every route. Its threads wait on the store, and so fill its commit groups. */
  static final String WORKERS = "requests";

  private static final int WORKER_THREADS = 128;
  private static final int DRAIN_SECONDS = 25;

  /** Room for the longest key with every byte escaped, or for a cursor that holds it. */
  private static final int REQUEST_LINE_BYTES = 16_384;

  private final ApplicationContext context;
  private final EmbeddedServer server;
  private final String host;

  private HttpService(ApplicationContext context, EmbeddedServer server, String host) {
    this.context = context;
    this.server = server;
    this.host = host;
  }

  /**
   * Listens on {@code port}, or on a free one if it is 0. The store stays the caller's to close.
   */
  public static HttpService start(Varve varve, Gate gate, String host, int port) {
    ApplicationContext context =
        ApplicationContext.builder()
            .banner(false)
            .deduceEnvironment(false)
            // Varve's own settings are the only ones: no MICRONAUT_* variable moves the server.
            .enableDefaultPropertySources(false)
            .properties(configuration(host, port))
            .singletons(gate, new StoreProbe(varve))
            .start();
    try {
      return new HttpService(context, context.getBean(EmbeddedServer.class).start(), host);
    } catch (ServerStartupException e) {
      context.close();
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw Errors.cannot(
          ErrorCode.UNAVAILABLE,
          "listen on " + host + ":" + port,
          String.valueOf(cause.getMessage()),
          "Choose another with --host or --port");
    }
  }

  private static Map<String, Object> configuration(String host, int port) {
    return Map.of(
        "micronaut.server.host",
        host,
        "micronaut.server.port",
        port,
        // Routes refuse a large body by name. This only bounds what is read and thrown away.
        "micronaut.server.max-request-size",
        2L * Limits.REQUEST_BYTES,
        "micronaut.server.idle-timeout",
        "60s",
        "micronaut.server.netty.max-initial-line-length",
        REQUEST_LINE_BYTES,
        "micronaut.executors." + WORKERS + ".type",
        "fixed",
        "micronaut.executors." + WORKERS + ".number-of-threads",
        WORKER_THREADS);
  }

  public String url() {
    boolean bareIpv6 = host.contains(":") && !host.startsWith("[");
    return "http://" + (bareIpv6 ? "[" + host + "]" : host) + ":" + server.getPort();
  }

  /** Takes no new connection, lets the requests in flight finish, and stops. */
  @Override
  public void close() {
    try {
      ((GracefulShutdownCapable) server)
          .shutdownGracefully()
          .toCompletableFuture()
          .completeOnTimeout(null, DRAIN_SECONDS, TimeUnit.SECONDS)
          .join();
    } finally {
      server.stop();
      context.close();
    }
  }
}
