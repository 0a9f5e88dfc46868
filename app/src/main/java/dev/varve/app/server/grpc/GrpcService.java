package dev.varve.app.server.grpc;

import dev.varve.app.server.operations.ServerContext;
import dev.varve.app.server.operations.TlsIdentity;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.VarveLimits;
import dev.varve.ports.spi.ShutdownTimeouts;
import io.grpc.InsecureServerCredentials;
import io.grpc.Server;
import io.grpc.ServerCredentials;
import io.grpc.ServerServiceDefinition;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A running gRPC server. */
public final class GrpcService implements AutoCloseable {
  private static final int CALLS_PER_CONNECTION = 512;
  private static final int FASTEST_PING_SECONDS = 10;

  private final Server server;
  private final HealthService health;
  private final String url;
  private long drainEnds;

  private GrpcService(Server server, HealthService health, String url) {
    this.server = server;
    this.health = health;
    this.url = url;
  }

  /** Every service of the {@code .proto} files. A new one is its class and a line here. */
  public static List<ServerServiceDefinition> services(ServerContext serverContext) {
    List<ServerServiceDefinition> all = new ArrayList<>();
    all.add(TenantsService.of(serverContext));
    all.add(CatalogService.of(serverContext));
    all.add(RecordsService.of(serverContext));
    all.add(LedgerService.of(serverContext));
    all.add(TelemetryService.of(serverContext));
    all.add(RulesService.of(serverContext));
    all.add(EventsService.of(serverContext));
    all.add(FleetService.of(serverContext));
    return all;
  }

  /** Listens on {@code port}, or on a free one if it is 0. */
  @SuppressWarnings("deprecation") // Many tools still speak only the older reflection service.
  public static GrpcService start(ServerContext serverContext, int port) {
    List<ServerServiceDefinition> services = services(serverContext);
    HealthService health = new HealthService(serverContext.health(), services);
    Server server =
        NettyServerBuilder.forAddress(
                new InetSocketAddress(serverContext.host(), port), credentials(serverContext.tls()))
            .executor(new GrpcCallExecutor(serverContext.workers()))
            // Calls refuse a large request by name. This only bounds what is read and thrown away.
            .maxInboundMessageSize(2 * VarveLimits.REQUEST_BYTES)
            .maxConcurrentCallsPerConnection(CALLS_PER_CONNECTION)
            .permitKeepAliveTime(FASTEST_PING_SECONDS, TimeUnit.SECONDS)
            .maxConnectionIdle(ServerContext.IDLE_SECONDS, TimeUnit.SECONDS)
            // A client that has vanished in the middle of a call answers no ping.
            .keepAliveTime(ServerContext.IDLE_SECONDS, TimeUnit.SECONDS)
            .addServices(services)
            .addService(health)
            .addService(ProtoReflectionServiceV1.newInstance())
            .addService(ProtoReflectionService.newInstance())
            .build();
    try {
      return new GrpcService(server, health, serverContext.url("grpc", server.start().getPort()));
    } catch (IOException e) {
      throw Errors.cannot(
          ErrorCode.UNAVAILABLE,
          "listen on " + serverContext.host() + ":" + port,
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
    if (!server.isShutdown()) {
      drainEnds = System.nanoTime() + ShutdownTimeouts.DRAIN.toNanos();
      health.close();
      server.shutdown();
    }
  }

  /** Lets the calls in flight finish, and stops. */
  @Override
  public void close() {
    drain();
    try {
      server.awaitTermination(drainEnds - System.nanoTime(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      server.shutdownNow();
    }
  }
}
