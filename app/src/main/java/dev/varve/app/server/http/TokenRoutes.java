package dev.varve.app.server.http;

import dev.varve.app.json.TokenResponse;
import dev.varve.app.server.auth.Caller;
import dev.varve.app.server.auth.VerifiedToken;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.RequestAttribute;
import io.swagger.v3.oas.annotations.tags.Tag;

/**
 * The HTTP route that returns the tenant, actor, scopes and expiry of the caller's token. Use it to
 * check the setup of an identity provider.
 */
@Controller("/v1/token")
@JsonRoutes
@Tag(name = "service")
final class TokenRoutes {
  /** Show what the service makes of the token. */
  @Get
  @RequiresScope({})
  TokenResponse describeToken(@RequestAttribute VerifiedToken token) {
    Caller caller = token.caller();
    return new TokenResponse(
        caller.tenant(), caller.actor(), caller.scopeNames(), token.expiresAt());
  }
}
