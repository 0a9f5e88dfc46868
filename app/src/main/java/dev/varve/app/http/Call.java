package dev.varve.app.http;

import dev.varve.Tenant;
import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import java.util.List;
import java.util.function.Function;

/** A request that has passed the gate. Nothing else of it is read before that. */
record Call(Tenant tenant, Target target, HttpRequest<?> request) {
  /** Checks the token and its scope, and then that the query has only these parameters. */
  static Call admit(Gate gate, HttpRequest<?> request, Scope needed, String... parameters) {
    Tenant tenant = gate.admit(request.getHeaders().get(HttpHeaders.AUTHORIZATION), needed);
    Exchanges.of(request).admitted(tenant.name());
    return new Call(tenant, new Target(request.getUri(), List.of(parameters)), request);
  }

  /** The table of a path under {@code /v1/tables/}. */
  String table() {
    return target.segments().get(2);
  }

  /** The body as UTF-8, whatever its {@code Content-Type} says. It can be read once. */
  String body() {
    return Bodies.text(request);
  }

  /** The body, parsed. */
  <T> T body(Function<String, T> parser) {
    return Bodies.parsed(request, parser);
  }
}
