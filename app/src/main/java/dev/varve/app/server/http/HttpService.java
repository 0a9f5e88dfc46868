package dev.varve.app.server.http;

import static java.util.Objects.requireNonNull;

import dev.varve.Varve;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.operations.RequestWorkerPool;
import dev.varve.app.server.operations.ServerContext;
import dev.varve.app.server.operations.ServiceMetrics;
import dev.varve.app.server.operations.TlsIdentity;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.VarveLimits;
import dev.varve.ports.spi.ShutdownTimeouts;
import io.micronaut.context.ApplicationContext;
import io.micronaut.context.ApplicationContextBuilder;
import io.micronaut.context.RuntimeBeanDefinition;
import io.micronaut.core.async.publisher.Publishers;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.server.exceptions.ServerStartupException;
import io.micronaut.http.ssl.CertificateProvider;
import io.micronaut.runtime.graceful.GracefulShutdownCapable;
import io.micronaut.runtime.server.EmbeddedServer;
import io.micronaut.web.router.Router;
import java.security.KeyStore;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.reactivestreams.Publisher;

/** A running HTTP server. */
public final class HttpService implements AutoCloseable {
  /** The executor of a route that reaches the store. See {@link RequestWorkerPool}. */
  static final String WORKERS = "requests";

  static final String SCRAPERS = "scrapers";

  private static final String CERTIFICATE = "varve";

  /** Room for the longest key with every byte escaped, or for a cursor that holds it. */
  private static final int REQUEST_LINE_BYTES = 16_384;

  private final ApplicationContext context;
  private final EmbeddedServer server;
  private final ServerContext serverContext;

  private HttpService(
      ApplicationContext context, EmbeddedServer server, ServerContext serverContext) {
    this.context = context;
    this.server = server;
    this.serverContext = serverContext;
  }

  /** In plain text, with workers and metrics of its own. */
  public static HttpService start(
      Varve varve, RequestAuthorizer authorizer, String host, int port) {
    return start(ServerContext.of(varve, authorizer, new ServiceMetrics(), host, null), port);
  }

  /** Listens on {@code port}, or on a free one if it is 0. */
  public static HttpService start(ServerContext serverContext, int port) {
    ApplicationContextBuilder builder =
        ApplicationContext.builder()
            .banner(false)
            .deduceEnvironment(false)
            // Varve's own settings are the only ones: no MICRONAUT_* variable moves the server.
            .enableDefaultPropertySources(false)
            .properties(configuration(serverContext, port))
            .singletons(
                serverContext.authorizer(),
                serverContext.metrics(),
                serverContext.health(),
                new RequestTrackingFilter.QueueAdmission(serverContext.workers()))
            .beanDefinitions(
                executor(WORKERS, serverContext.workers()),
                executor(SCRAPERS, new RequestWorkerPool(2, 16, 0)));
    if (serverContext.tls() != null) {
      builder.beanDefinitions(
          RuntimeBeanDefinition.builder(
                  CertificateProvider.class,
                  () -> new Certificates(requireNonNull(serverContext.tls())))
              .named(CERTIFICATE)
              .singleton(true)
              .build());
    }
    ApplicationContext context = builder.start();
    try {
      return new HttpService(context, context.getBean(EmbeddedServer.class).start(), serverContext);
    } catch (ServerStartupException e) {
      context.close();
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw Errors.cannot(
          ErrorCode.UNAVAILABLE,
          "listen on " + serverContext.host() + ":" + port,
          String.valueOf(cause.getMessage()),
          "Choose another with --host or --port");
    }
  }

  private static RuntimeBeanDefinition<ExecutorService> executor(
      String name, RequestWorkerPool workers) {
    return RuntimeBeanDefinition.builder(ExecutorService.class, () -> workers)
        .named(name)
        .singleton(true)
        .build();
  }

  private static Map<String, Object> configuration(ServerContext serverContext, int port) {
    Map<String, Object> server = new HashMap<>();
    server.put("host", serverContext.host());
    server.put("port", port);
    // Routes refuse a large body by name. This only bounds what is read and thrown away.
    server.put("max-request-size", 2L * VarveLimits.REQUEST_BYTES);
    server.put("idle-timeout", ServerContext.IDLE_SECONDS + "s");
    server.put("netty.max-initial-line-length", REQUEST_LINE_BYTES);
    // ResponseSelector compresses. Micronaut would add no Vary, and keep the plain body's ETag.
    server.put("netty.compression-threshold", -1);
    // Micronaut refuses a foreign Origin with a loopback Host, which is what a proxy sends for the
    // console. That guard is for servers that trust whoever reaches them. Here all data needs a
    // token, which a browser never adds by itself, and no answer allows another origin to read it.
    server.put("cors.localhost-pass-through", true);
    if (serverContext.tls() != null) {
      server.put("ssl.enabled", true);
      server.put("ssl.port", port);
      server.put("ssl.key-name", CERTIFICATE);
    }
    return server.entrySet().stream()
        .collect(
            Collectors.toMap(each -> "micronaut.server." + each.getKey(), Map.Entry::getValue));
  }

  private record Certificates(TlsIdentity tls) implements CertificateProvider {
    @Override
    public Publisher<KeyStore> getKeyStore() {
      return Publishers.just(tls.keyStore());
    }

    @Override
    public String getName() {
      return CERTIFICATE;
    }
  }

  public String url() {
    return serverContext.url("http", server.getPort());
  }

  /** Every route, such as {@code GET /v1/tables/{table}}. */
  public List<String> routes() {
    return context
        .getBean(Router.class)
        .uriRoutes()
        .filter(route -> route.getHttpMethod() != HttpMethod.HEAD)
        .map(
            route ->
                route.getHttpMethod()
                    + " "
                    + RequestTrackingFilter.plain(route.getUriMatchTemplate().toString()))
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
      server.stop();
      context.close();
    }
  }
}
