package dev.varve.app.http;

import dev.varve.app.access.Caller;
import dev.varve.app.access.Credential;
import dev.varve.app.access.Gate;
import dev.varve.app.json.Shape;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.annotation.ExecuteOn;

/**
 * What the service makes of a token: the first thing to ask when connecting an identity provider.
 */
@Controller("/v1/token")
@Produces(MediaType.ALL)
@ExecuteOn(HttpService.WORKERS)
final class TokenRoutes {
  private final Gate gate;

  TokenRoutes(Gate gate) {
    this.gate = gate;
  }

  @Get
  HttpResponse<byte[]> describe(HttpRequest<?> request) {
    String authorization = request.getHeaders().get(HttpHeaders.AUTHORIZATION);
    Caller caller = Exchanges.of(request).identify(gate, authorization);
    Credential credential = gate.identify(authorization);
    return Replies.ok(
        Shape.of("tenant", caller.tenant())
            .with("actor", caller.actor())
            .with("scopes", caller.scopeNames())
            .with("expires_at", credential.expiresAt()));
  }
}
