package dev.varve.app.server.http;

import static java.util.Objects.requireNonNull;

import dev.varve.app.server.operations.ServerSettings;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ports.spi.ShutdownTimeouts;
import io.micronaut.context.annotation.Requires;
import io.micronaut.core.async.publisher.Publishers;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.server.exceptions.ServerStartupException;
import io.micronaut.http.server.netty.NettyEmbeddedServer;
import io.micronaut.http.ssl.CertificateProvider;
import io.micronaut.management.endpoint.health.HealthEndpoint;
import io.micronaut.runtime.graceful.GracefulShutdownCapable;
import io.micronaut.web.router.Router;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.security.KeyStore;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.reactivestreams.Publisher;

/** The HTTP server: its configuration, its start and its graceful stop. */
@Singleton
public final class HttpService implements AutoCloseable {
  private static final String CERTIFICATE = "varve";

  /** Room for the longest key with every byte escaped, or for a cursor that holds it. */
  private static final int REQUEST_LINE_BYTES = 16_384;

  private final NettyEmbeddedServer server;
  private final Router router;
  private final ServerSettings settings;

  HttpService(NettyEmbeddedServer server, Router router, ServerSettings settings) {
    this.server = server;
    this.router = router;
    this.settings = settings;
  }

  public HttpService start() {
    try {
      server.start();
      return this;
    } catch (ServerStartupException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw Errors.cannot(
          ErrorCode.UNAVAILABLE,
          "listen on " + settings.host() + ":" + settings.httpPort(),
          String.valueOf(cause.getMessage()),
          "Choose another with --host or --port");
    }
  }

  /** Micronaut's properties for a server with these settings. */
  public static Map<String, Object> configuration(ServerSettings settings) {
    int port = Objects.requireNonNullElse(settings.httpPort(), 0);
    Map<String, Object> server = new HashMap<>();
    server.put("host", settings.host());
    server.put("port", port);
    // Routes refuse a large body by name. This only bounds what is read and thrown away.
    server.put("max-request-size", 2L * VarveLimits.REQUEST_BYTES);
    server.put("idle-timeout", ServerSettings.IDLE_SECONDS + "s");
    server.put("netty.max-initial-line-length", REQUEST_LINE_BYTES);
    // ResponseSelector compresses. Micronaut would add no Vary, and keep the plain body's ETag.
    server.put("netty.compression-threshold", -1);
    // Micronaut refuses a foreign Origin with a loopback Host, which is what a proxy sends for the
    // console. That guard is for servers that trust whoever reaches them. Here all data needs a
    // token, which a browser never adds by itself, and no answer allows another origin to read it.
    server.put("cors.localhost-pass-through", true);
    if (settings.tls() != null) {
      server.put("ssl.enabled", true);
      server.put("ssl.port", port);
      server.put("ssl.key-name", CERTIFICATE);
    }
    return server.entrySet().stream()
        .collect(
            Collectors.toMap(each -> "micronaut.server." + each.getKey(), Map.Entry::getValue));
  }

  /** Gives Micronaut the certificate that the gRPC server also uses. */
  @Singleton
  @Named(CERTIFICATE)
  @Requires(property = "micronaut.server.ssl.key-name")
  record TlsKeyProvider(ServerSettings settings) implements CertificateProvider {
    @Override
    public Publisher<KeyStore> getKeyStore() {
      return Publishers.just(requireNonNull(settings.tls()).keyStore());
    }

    @Override
    public String getName() {
      return CERTIFICATE;
    }
  }

  public String url() {
    return settings.url("http", server.getPort());
  }

  /** Every route, such as {@code GET /v1/tables/{table}}. */
  public List<String> routes() {
    return router
        .uriRoutes()
        .filter(route -> route.getHttpMethod() != HttpMethod.HEAD)
        .flatMap(
            route ->
                (route.getDeclaringType() == HealthEndpoint.class
                        ? HealthProbeFilter.PATHS.stream()
                        : Stream.of(RouteDeclaration.of(route).path()))
                    .map(path -> route.getHttpMethod() + " " + path))
        .distinct()
        .sorted()
        .toList();
  }

  /** Takes no new connection, lets the requests in flight finish, and stops. */
  @Override
  public void close() {
    try {
      ((GracefulShutdownCapable) server)
          .shutdownGracefully()
          .toCompletableFuture()
          .completeOnTimeout(null, ShutdownTimeouts.DRAIN.toSeconds(), TimeUnit.SECONDS)
          .join();
    } finally {
      // A plain stop would also close the beans that gRPC calls in flight still use.
      server.stopServerOnly();
    }
  }
}
