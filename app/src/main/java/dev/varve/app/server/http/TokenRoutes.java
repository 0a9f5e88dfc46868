package dev.varve.app.server.http;

import dev.varve.app.json.JsonMap;
import dev.varve.app.server.auth.Caller;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.VerifiedToken;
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
  private final RequestAuthorizer authorizer;

  TokenRoutes(RequestAuthorizer authorizer) {
    this.authorizer = authorizer;
  }

  @Get
  HttpResponse<byte[]> describe(HttpRequest<?> request) {
    String authorization = request.getHeaders().get(HttpHeaders.AUTHORIZATION);
    Caller caller = RequestTrackingFilter.of(request).identify(authorizer, authorization);
    VerifiedToken token = authorizer.identify(authorization);
    return Replies.ok(
        JsonMap.of("tenant", caller.tenant())
            .with("actor", caller.actor())
            .with("scopes", caller.scopeNames())
            .with("expires_at", token.expiresAt()));
  }
}
