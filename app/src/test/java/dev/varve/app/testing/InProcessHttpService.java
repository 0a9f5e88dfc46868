package dev.varve.app.testing;

import dev.varve.Varve;
import dev.varve.app.server.auth.CachingTokenVerifier;
import dev.varve.app.server.auth.Caller;
import dev.varve.app.server.auth.ExternalTokenIssuer;
import dev.varve.app.server.auth.LocalTokenIssuer;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.server.http.HttpService;
import dev.varve.app.server.operations.ServerContext;
import dev.varve.app.server.operations.ServiceMetrics;
import dev.varve.ports.Signer;
import dev.varve.ports.Time;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Set;

/** The HTTP service in this process, on a store in memory, wired as {@code varve serve} does it. */
public final class InProcessHttpService implements AutoCloseable {
  public final ServiceMetrics metrics = new ServiceMetrics();
  public final Varve varve;
  public final LocalTokenIssuer tokens;
  public final ServerContext serverContext;
  public final HttpService http;

  /** {@code outside} may be null. */
  public InProcessHttpService(Path home, ExternalTokenIssuer outside) {
    this(home, outside, Time.system());
  }

  public InProcessHttpService(Path home, ExternalTokenIssuer outside, Time time) {
    varve = Varve.builder().time(time).observer(metrics).signer(Signer.seeded(1)).open("memory:");
    tokens = LocalTokenIssuer.in(home, Clock.systemUTC());
    RequestAuthorizer authorizer =
        new RequestAuthorizer(varve, new CachingTokenVerifier(tokens, outside, Clock.systemUTC()));
    serverContext = ServerContext.of(varve, authorizer, metrics, "127.0.0.1", null);
    http = HttpService.start(serverContext, 0);
  }

  /** A null tenant gives an admin's. */
  public String token(String tenant, Set<Scope> scopes) {
    return tokens.issue(new Caller(tenant, "tester", scopes), Duration.ofHours(1));
  }

  public TestHttpClient with(String token) {
    return new TestHttpClient(http.url(), token);
  }

  public TestHttpClient admin() {
    return with(token(null, Scope.all(true)));
  }

  /** Creates a tenant, and returns a client with all its scopes. */
  public TestHttpClient newTenant(String name) {
    varve.tenants().create(name);
    return with(token(name, Scope.all(false)));
  }

  @Override
  public void close() {
    http.close();
    serverContext.close();
    varve.close();
  }
}
