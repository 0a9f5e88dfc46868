package dev.varve.app.server.http;

import dev.varve.Tenant;
import dev.varve.app.server.auth.Caller;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import dev.varve.error.VarveException;
import dev.varve.schema.Fingerprint;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A request that has passed the gate. Nothing else of it is read before that. */
record TenantRequest(
    RequestAuthorizer authorizer,
    Caller caller,
    Tenant tenant,
    RequestTarget target,
    HttpRequest<?> request) {
  static final String FINGERPRINT = "Varve-Fingerprint";

  /**
   * Checks the token and its scope, then its conditions, and that the query has only these
   * parameters.
   */
  static TenantRequest admit(
      RequestAuthorizer authorizer, HttpRequest<?> request, Scope needed, String... parameters) {
    return admit(authorizer, request, List.of(needed), parameters);
  }

  /** The same, for a token that must have all of these scopes. */
  static TenantRequest admit(
      RequestAuthorizer authorizer,
      HttpRequest<?> request,
      List<Scope> needed,
      String... parameters) {
    String authorization = request.getHeaders().get(HttpHeaders.AUTHORIZATION);
    Caller caller = RequestTrackingFilter.of(request).identify(authorizer, authorization);
    Tenant tenant = authorizer.admit(authorization, needed.get(0), needed.toArray(Scope[]::new));
    Preconditions.requireSupported(request);
    String key = request.getHeaders().get("Idempotency-Key");
    return new TenantRequest(
        authorizer,
        caller,
        key == null ? tenant : tenant.withIdempotencyKey(key),
        new RequestTarget(request.getUri(), List.of(parameters)),
        request);
  }

  /** Whether a query's one flag is set, for a route where that takes a further scope. */
  static boolean asks(HttpRequest<?> request, String flag) {
    try {
      return new RequestTarget(request.getUri(), List.of(flag)).flag(flag);
    } catch (VarveException toldOnceTheTokenHasPassed) {
      return false;
    }
  }

  /** The table of a path under {@code /v1/tables/}. */
  String table() {
    return target.segments().get(2);
  }

  /** The schema that the caller says it was built for. */
  @Nullable Fingerprint pin() {
    String given = request.getHeaders().get(FINGERPRINT);
    return given == null ? null : Fingerprint.parse(given);
  }

  /** The body as UTF-8, whatever its {@code Content-Type} says. It can be read once. */
  String body() {
    return confirmed(Bodies.text(request));
  }

  /** The body, parsed. */
  <T> T body(Function<String, T> parser) {
    return confirmed(Bodies.parsed(request, parser));
  }

  /** A body takes as long to arrive as its sender likes. */
  private <T> T confirmed(T body) {
    authorizer.revalidate(request.getHeaders().get(HttpHeaders.AUTHORIZATION));
    return body;
  }
}
