package dev.varve.app.server;

import dev.varve.Varve;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.grpc.GrpcService;
import dev.varve.app.server.http.HttpService;
import dev.varve.app.server.operations.BackgroundJobs;
import dev.varve.app.server.operations.HealthIndicators;
import dev.varve.app.server.operations.ServerSettings;
import dev.varve.app.server.operations.ServiceMetrics;
import dev.varve.app.server.operations.WaitingReaders;
import io.micronaut.context.ApplicationContext;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A running server: one Micronaut application that serves a store over HTTP and gRPC. The four
 * arguments of {@link #start} are its only inputs, and Micronaut creates and injects everything
 * else.
 */
public final class VarveServer implements AutoCloseable {
  private final ApplicationContext context;
  private @Nullable GrpcService grpc;
  private @Nullable HttpService http;

  private VarveServer(ApplicationContext context) {
    this.context = context;
  }

  /**
   * Starts listening. Closing the server leaves the store open.
   *
   * @param metrics should be the observer that the store was opened with
   */
  public static VarveServer start(
      Varve varve, RequestAuthorizer authorizer, ServiceMetrics metrics, ServerSettings settings) {
    ApplicationContext context =
        ApplicationContext.builder(VarveServer.class.getClassLoader())
            .banner(false)
            .deduceEnvironment(false)
            // Varve's own settings are the only ones: no MICRONAUT_* variable moves the server.
            .enableDefaultPropertySources(false)
            .properties(HttpService.configuration(settings))
            .properties(HealthIndicators.CONFIGURATION)
            .singletons(varve, authorizer, metrics, settings)
            .start();
    VarveServer server = new VarveServer(context);
    try {
      if (settings.grpcPort() != null) {
        server.grpc = context.getBean(GrpcService.class).start(settings.grpcPort());
      }
      if (settings.httpPort() != null) {
        server.http = context.getBean(HttpService.class).start();
      }
      return server;
    } catch (RuntimeException failure) {
      server.close();
      throw failure;
    }
  }

  public String httpUrl() {
    return Objects.requireNonNull(http, "it serves no HTTP").url();
  }

  public String grpcUrl() {
    return Objects.requireNonNull(grpc, "it serves no gRPC").url();
  }

  /** Lets the scheduled jobs run. Call this once the log is on, so that no failure goes unseen. */
  public void startJobs() {
    context.getBean(BackgroundJobs.class).start();
  }

  /** The application's beans, for tests. */
  public ApplicationContext context() {
    return context;
  }

  /** Takes no new gRPC call, ends the waits for changes, and returns at once. */
  public void drain() {
    if (context.isRunning()) {
      context.getBean(WaitingReaders.class).stop();
    }
    if (grpc != null) {
      grpc.drain();
    }
  }

  /** Takes no new request, lets those in flight finish, and stops. */
  @Override
  public void close() {
    drain();
    try (context) {
      if (http != null) {
        http.close();
      }
      if (grpc != null) {
        grpc.close();
      }
    }
  }
}
