package dev.varve.app.http;

import dev.varve.Varve;
import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import java.util.List;

/** A request that has passed the gate as an admin's. */
record AdminCall(Varve varve, Target target) {
  static AdminCall admit(Gate gate, HttpRequest<?> request, Scope needed, String... parameters) {
    String authorization = request.getHeaders().get(HttpHeaders.AUTHORIZATION);
    Exchanges.of(request).identify(gate, authorization);
    Varve varve = gate.admitAdmin(authorization, needed);
    Preconditions.requireSupported(request);
    return new AdminCall(varve, new Target(request.getUri(), List.of(parameters)));
  }

  /** The tenant or table of a path such as {@code /v1/admin/tenants/acme}. */
  String name() {
    return target.segments().get(3);
  }
}
