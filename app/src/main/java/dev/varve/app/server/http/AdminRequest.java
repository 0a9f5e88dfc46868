package dev.varve.app.server.http;

import dev.varve.Varve;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import java.util.List;

/** A request that has passed the gate as an admin's. */
record AdminRequest(Varve varve, RequestTarget target) {
  static AdminRequest admit(
      RequestAuthorizer authorizer, HttpRequest<?> request, Scope needed, String... parameters) {
    String authorization = request.getHeaders().get(HttpHeaders.AUTHORIZATION);
    RequestTrackingFilter.of(request).identify(authorizer, authorization);
    Varve varve = authorizer.admitAdmin(authorization, needed);
    Preconditions.requireSupported(request);
    return new AdminRequest(varve, new RequestTarget(request.getUri(), List.of(parameters)));
  }

  /** The tenant or table of a path such as {@code /v1/admin/tenants/acme}. */
  String name() {
    return target.segments().get(3);
  }
}
