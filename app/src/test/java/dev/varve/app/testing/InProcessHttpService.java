package dev.varve.app.testing;

import dev.varve.Varve;
import dev.varve.app.server.VarveServer;
import dev.varve.app.server.auth.CachingTokenVerifier;
import dev.varve.app.server.auth.Caller;
import dev.varve.app.server.auth.ExternalTokenIssuer;
import dev.varve.app.server.auth.LocalTokenIssuer;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.server.operations.ServerSettings;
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
  public final VarveServer server;

  /** {@code outside} may be null. */
  public InProcessHttpService(Path home, ExternalTokenIssuer outside) {
    this(home, outside, Time.system());
  }

  public InProcessHttpService(Path home, ExternalTokenIssuer outside, Time time) {
    varve = Varve.builder().time(time).observer(metrics).signer(Signer.seeded(1)).open("memory:");
    tokens = LocalTokenIssuer.in(home, Clock.systemUTC());
    RequestAuthorizer authorizer =
        TestServers.authorizer(varve, new CachingTokenVerifier(tokens, outside, Clock.systemUTC()));
    server = VarveServer.start(varve, authorizer, metrics, ServerSettings.loopback(0, null));
  }

  /** A null tenant gives an admin's. */
  public String token(String tenant, Set<Scope> scopes) {
    return tokens.issue(new Caller(tenant, "tester", scopes), Duration.ofHours(1));
  }

  public TestHttpClient with(String token) {
    return new TestHttpClient(server.httpUrl(), token);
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
    server.close();
    varve.close();
  }
}
