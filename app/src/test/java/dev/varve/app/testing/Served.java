package dev.varve.app.testing;

import dev.varve.Varve;
import dev.varve.app.access.Caller;
import dev.varve.app.access.Gate;
import dev.varve.app.access.OutsideIssuer;
import dev.varve.app.access.Scope;
import dev.varve.app.access.Tokens;
import dev.varve.app.access.Verifier;
import dev.varve.app.http.HttpService;
import dev.varve.app.serving.Metrics;
import dev.varve.app.serving.Serving;
import dev.varve.ports.Signer;
import dev.varve.ports.Time;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Set;

/** The HTTP service in this process, on a store in memory, wired as {@code varve serve} does it. */
public final class Served implements AutoCloseable {
  public final Metrics metrics = new Metrics();
  public final Varve varve;
  public final Tokens tokens;
  public final Serving serving;
  public final HttpService http;

  /** {@code outside} may be null. */
  public Served(Path home, OutsideIssuer outside) {
    this(home, outside, Time.system());
  }

  public Served(Path home, OutsideIssuer outside, Time time) {
    varve = Varve.builder().time(time).observer(metrics).signer(Signer.seeded(1)).open("memory:");
    tokens = Tokens.in(home, Clock.systemUTC());
    Gate gate = new Gate(varve, new Verifier(tokens, outside, Clock.systemUTC()));
    serving = Serving.of(varve, gate, metrics, "127.0.0.1", null);
    http = HttpService.start(serving, 0);
  }

  /** A null tenant gives an admin's. */
  public String token(String tenant, Set<Scope> scopes) {
    return tokens.issue(new Caller(tenant, "tester", scopes), Duration.ofHours(1));
  }

  public Http with(String token) {
    return new Http(http.url(), token);
  }

  public Http admin() {
    return with(token(null, Scope.all(true)));
  }

  /** Creates a tenant, and returns a client with all its scopes. */
  public Http newTenant(String name) {
    varve.tenants().create(name);
    return with(token(name, Scope.all(false)));
  }

  @Override
  public void close() {
    http.close();
    serving.close();
    varve.close();
  }
}
