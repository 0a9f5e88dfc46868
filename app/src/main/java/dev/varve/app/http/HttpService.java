package dev.varve.app.http;

import static java.util.Objects.requireNonNull;

import dev.varve.Varve;
import dev.varve.app.access.Gate;
import dev.varve.app.serving.Metrics;
import dev.varve.app.serving.Serving;
import dev.varve.app.serving.Tls;
import dev.varve.app.serving.Workers;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Limits;
import dev.varve.ports.internal.Shutdown;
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
  /** The executor of a route that reaches the store. See {@link Workers}. */
  static final String WORKERS = "requests";

  static final String SCRAPERS = "scrapers";

  private static final String CERTIFICATE = "varve";

  /** Room for the longest key with every byte escaped, or for a cursor that holds it. */
  private static final int REQUEST_LINE_BYTES = 16_384;

  private final ApplicationContext context;
  private final EmbeddedServer server;
  private final Serving serving;

  private HttpService(ApplicationContext context, EmbeddedServer server, Serving serving) {
    this.context = context;
    this.server = server;
    this.serving = serving;
  }

  /** In plain text, with workers and metrics of its own. */
  public static HttpService start(Varve varve, Gate gate, String host, int port) {
    return start(Serving.of(varve, gate, new Metrics(), host, null), port);
  }

  /** Listens on {@code port}, or on a free one if it is 0. */
  public static HttpService start(Serving serving, int port) {
    ApplicationContextBuilder builder =
        ApplicationContext.builder()
            .banner(false)
            .deduceEnvironment(false)
            // Varve's own settings are the only ones: no MICRONAUT_* variable moves the server.
            .enableDefaultPropertySources(false)
            .properties(configuration(serving, port))
            .singletons(
                serving.gate(),
                serving.metrics(),
                serving.health(),
                new Exchanges.Line(serving.workers()))
            .beanDefinitions(
                executor(WORKERS, serving.workers()), executor(SCRAPERS, new Workers(2, 16, 0)));
    if (serving.tls() != null) {
      builder.beanDefinitions(
          RuntimeBeanDefinition.builder(
                  CertificateProvider.class, () -> new Certificates(requireNonNull(serving.tls())))
              .named(CERTIFICATE)
              .singleton(true)
              .build());
    }
    ApplicationContext context = builder.start();
    try {
      return new HttpService(context, context.getBean(EmbeddedServer.class).start(), serving);
    } catch (ServerStartupException e) {
      context.close();
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw Errors.cannot(
          ErrorCode.UNAVAILABLE,
          "listen on " + serving.host() + ":" + port,
          String.valueOf(cause.getMessage()),
          "Choose another with --host or --port");
    }
  }

  private static RuntimeBeanDefinition<ExecutorService> executor(String name, Workers workers) {
    return RuntimeBeanDefinition.builder(ExecutorService.class, () -> workers)
        .named(name)
        .singleton(true)
        .build();
  }

  private static Map<String, Object> configuration(Serving serving, int port) {
    Map<String, Object> server = new HashMap<>();
    server.put("host", serving.host());
    server.put("port", port);
    // Routes refuse a large body by name. This only bounds what is read and thrown away.
    server.put("max-request-size", 2L * Limits.REQUEST_BYTES);
    server.put("idle-timeout", Serving.IDLE_SECONDS + "s");
    server.put("netty.max-initial-line-length", REQUEST_LINE_BYTES);
    // ResponseSelector compresses. Micronaut would add no Vary, and keep the plain body's ETag.
    server.put("netty.compression-threshold", -1);
    // Micronaut refuses a foreign Origin with a loopback Host, which is what a proxy sends for the
    // console. That guard is for servers that trust whoever reaches them. Here all data needs a
    // token, which a browser never adds by itself, and no answer allows another origin to read it.
    server.put("cors.localhost-pass-through", true);
    if (serving.tls() != null) {
      server.put("ssl.enabled", true);
      server.put("ssl.port", port);
      server.put("ssl.key-name", CERTIFICATE);
    }
    return server.entrySet().stream()
        .collect(
            Collectors.toMap(each -> "micronaut.server." + each.getKey(), Map.Entry::getValue));
  }

  private record Certificates(Tls tls) implements CertificateProvider {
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
    return serving.url("http", server.getPort());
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
                    + Exchanges.plain(route.getUriMatchTemplate().toString()))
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
          .completeOnTimeout(null, Shutdown.DRAIN.toSeconds(), TimeUnit.SECONDS)
          .join();
    } finally {
      server.stop();
      context.close();
    }
  }
}
