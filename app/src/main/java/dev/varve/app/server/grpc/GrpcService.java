package dev.varve.app.server.grpc;

import dev.varve.app.input.files.TlsIdentity;
import dev.varve.app.server.operations.RequestWorkerPool;
import dev.varve.app.server.operations.ServerSettings;
import dev.varve.app.server.operations.ServiceHealth;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ports.spi.ShutdownTimeouts;
import io.grpc.InsecureServerCredentials;
import io.grpc.Server;
import io.grpc.ServerCredentials;
import io.grpc.ServerServiceDefinition;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The gRPC server. It serves every bean that is a {@link ServerServiceDefinition}. */
@Singleton
public final class GrpcService implements AutoCloseable {
  private static final int CALLS_PER_CONNECTION = 512;
  private static final int FASTEST_PING_SECONDS = 10;

  private final List<ServerServiceDefinition> services;
  private final HealthService health;
  private final RequestWorkerPool workers;
  private final ServerSettings settings;
  private @Nullable Server server;
  private String url = "";
  private long drainEnds;

  GrpcService(
      List<ServerServiceDefinition> services,
      ServiceHealth health,
      RequestWorkerPool workers,
      ServerSettings settings) {
    this.services = services;
    this.health = new HealthService(health, services);
    this.workers = workers;
    this.settings = settings;
  }

  /** Listens on {@code port}, or on a free one if it is 0. */
  @SuppressWarnings("deprecation") // Many tools still speak only the older reflection service.
  public synchronized GrpcService start(int port) {
    Server built =
        NettyServerBuilder.forAddress(
                new InetSocketAddress(settings.host(), port), credentials(settings.tls()))
            .executor(new GrpcCallExecutor(workers))
            // Calls refuse a large request by name. This only bounds what is read and thrown away.
            .maxInboundMessageSize(2 * VarveLimits.REQUEST_BYTES)
            .maxConcurrentCallsPerConnection(CALLS_PER_CONNECTION)
            .permitKeepAliveTime(FASTEST_PING_SECONDS, TimeUnit.SECONDS)
            .maxConnectionIdle(ServerSettings.IDLE_SECONDS, TimeUnit.SECONDS)
            // A client that has vanished in the middle of a call answers no ping.
            .keepAliveTime(ServerSettings.IDLE_SECONDS, TimeUnit.SECONDS)
            .addServices(services)
            .addService(health)
            .addService(ProtoReflectionServiceV1.newInstance())
            .addService(ProtoReflectionService.newInstance())
            .build();
    try {
      server = built.start();
      url = settings.url("grpc", built.getPort());
      return this;
    } catch (IOException e) {
      throw Errors.cannot(
          ErrorCode.UNAVAILABLE,
          "listen on " + settings.host() + ":" + port,
          String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage()),
          "Choose another with --host or --grpc-port");
    }
  }

  private static ServerCredentials credentials(@Nullable TlsIdentity tls) {
    return tls == null
        ? InsecureServerCredentials.create()
        : TlsServerCredentials.newBuilder().keyManager(tls.keyManagers()).build();
  }

  public String url() {
    return url;
  }

  /** Takes no new call, and returns at once. */
  public synchronized void drain() {
    if (server != null && !server.isShutdown()) {
      drainEnds = System.nanoTime() + ShutdownTimeouts.DRAIN.toNanos();
      health.close();
      server.shutdown();
    }
  }

  /** Lets the calls in flight finish, and stops. */
  @Override
  public void close() {
    drain();
    if (server == null) {
      return;
    }
    try {
      server.awaitTermination(drainEnds - System.nanoTime(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      server.shutdownNow();
    }
  }
}
