package dev.varve.app.grpc;

import dev.varve.app.serving.Serving;
import dev.varve.app.serving.Tls;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Limits;
import dev.varve.ports.internal.Shutdown;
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
  public static List<ServerServiceDefinition> services(Serving serving) {
    List<ServerServiceDefinition> all = new ArrayList<>();
    all.add(TenantsService.of(serving));
    all.add(CatalogService.of(serving));
    all.add(RecordsService.of(serving));
    all.add(LedgerService.of(serving));
    all.add(TelemetryService.of(serving));
    all.add(RulesService.of(serving));
    all.add(EventsService.of(serving));
    all.add(FleetService.of(serving));
    return all;
  }

  /** Listens on {@code port}, or on a free one if it is 0. */
  @SuppressWarnings("deprecation") // Many tools still speak only the older reflection service.
  public static GrpcService start(Serving serving, int port) {
    List<ServerServiceDefinition> services = services(serving);
    HealthService health = new HealthService(serving.health(), services);
    Server server =
        NettyServerBuilder.forAddress(
                new InetSocketAddress(serving.host(), port), credentials(serving.tls()))
            .executor(new Line(serving.workers()))
            // Calls refuse a large request by name. This only bounds what is read and thrown away.
            .maxInboundMessageSize(2 * Limits.REQUEST_BYTES)
            .maxConcurrentCallsPerConnection(CALLS_PER_CONNECTION)
            .permitKeepAliveTime(FASTEST_PING_SECONDS, TimeUnit.SECONDS)
            .maxConnectionIdle(Serving.IDLE_SECONDS, TimeUnit.SECONDS)
            // A client that has vanished in the middle of a call answers no ping.
            .keepAliveTime(Serving.IDLE_SECONDS, TimeUnit.SECONDS)
            .addServices(services)
            .addService(health)
            .addService(ProtoReflectionServiceV1.newInstance())
            .addService(ProtoReflectionService.newInstance())
            .build();
    try {
      return new GrpcService(server, health, serving.url("grpc", server.start().getPort()));
    } catch (IOException e) {
      throw Errors.cannot(
          ErrorCode.UNAVAILABLE,
          "listen on " + serving.host() + ":" + port,
          String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage()),
          "Choose another with --host or --grpc-port");
    }
  }

  private static ServerCredentials credentials(@Nullable Tls tls) {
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
      drainEnds = System.nanoTime() + Shutdown.DRAIN.toNanos();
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
