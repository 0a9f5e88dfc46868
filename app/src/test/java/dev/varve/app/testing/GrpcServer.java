package dev.varve.app.testing;

import dev.varve.Varve;
import dev.varve.app.server.VarveServer;
import dev.varve.app.server.auth.Caller;
import dev.varve.app.server.auth.LocalTokenIssuer;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.server.grpc.GrpcService;
import dev.varve.client.spi.GrpcHeaders;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.stub.MetadataUtils;
import io.micronaut.context.ApplicationContext;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;

/** A gRPC server in this process, on a free loopback port. It closes its store. */
public final class GrpcServer implements AutoCloseable {
  private final Varve store;
  private final LocalTokenIssuer tokens;
  private final VarveServer server;
  private final GrpcService service;
  private final int port;
  private final List<Runnable> closers = new CopyOnWriteArrayList<>();

  /** Its tokens are signed with the key in {@code home}. */
  public GrpcServer(Varve store, Path home) {
    this.store = store;
    tokens = LocalTokenIssuer.in(home, Clock.systemUTC());
    server = TestServers.grpc(store, TestServers.authorizer(store, tokens::verify));
    service = server.context().getBean(GrpcService.class);
    port = URI.create(service.url()).getPort();
  }

  public static GrpcServer inMemory(Path home) {
    return new GrpcServer(Varve.open("memory:"), home);
  }

  /** The store behind it. */
  public Varve store() {
    return store;
  }

  public ApplicationContext beans() {
    return server.context();
  }

  public GrpcService service() {
    return service;
  }

  public String url() {
    return service.url();
  }

  public int port() {
    return port;
  }

  /** With every scope. The empty name gives an admin's. */
  public String token(String tenant) {
    return token(tenant, Scope.all(tenant.isEmpty()));
  }

  public String token(String tenant, Set<Scope> scopes) {
    return tokens.issue(
        new Caller(tenant.isEmpty() ? null : tenant, "tester", scopes), Duration.ofHours(1));
  }

  /** A client that has every tenant's token and the admin's. It is closed with this server. */
  public Varve client() {
    return client(url());
  }

  public Varve client(String url) {
    Varve client = Varve.builder().tokens(this::token).open(url);
    closers.add(client::close);
    return client;
  }

  /** For the generated stubs, with this token on every call. */
  public Channel channel(String token) {
    return channel(service, token);
  }

  public Channel channel(GrpcService to, String token) {
    ManagedChannel channel =
        Grpc.newChannelBuilder(
                URI.create(to.url()).getAuthority(), InsecureChannelCredentials.create())
            .build();
    closers.add(channel::shutdownNow);
    Metadata headers = new Metadata();
    headers.put(GrpcHeaders.AUTHORIZATION, "Bearer " + token);
    return ClientInterceptors.intercept(
        channel, MetadataUtils.newAttachHeadersInterceptor(headers));
  }

  /** The command line through this server. */
  public InProcessCli cli(Path home, String tenant) {
    return new InProcessCli(home).env("VARVE_SERVER", url()).env("VARVE_TOKEN", token(tenant));
  }

  @Override
  public void close() {
    closers.forEach(Runnable::run);
    server.close();
    store.close();
  }
}
