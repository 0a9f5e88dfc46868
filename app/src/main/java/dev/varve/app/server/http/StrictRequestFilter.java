package dev.varve.app.server.http;

import io.micronaut.core.annotation.Order;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.web.router.UriRouteMatch;
import java.util.HashMap;
import java.util.Map;

/**
 * Refuses the conditions and query parameters that a route does not take, and binds its path
 * variables from the strictly decoded URL. The router's own values would keep the extra escape of
 * {@link PreRoutingFilter}, and replace bytes that are not UTF-8.
 */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
@Order(FilterOrder.STRICT_REQUEST)
final class StrictRequestFilter {
  @SuppressWarnings("removal") // Micronaut 4 lets no binder replace a path variable, only fulfill.
  @RequestFilter
  void check(HttpRequest<?> request) {
    UriRouteMatch<?, ?> match = RouteDeclaration.match(request);
    if (match == null) {
      return;
    }
    RouteDeclaration route = RouteDeclaration.of(match.getRouteInfo());
    if (!route.needsScope()) {
      return;
    }
    Preconditions.requireSupported(request, route.takes(Preconditions.class));
    RequestTarget target = new RequestTarget(request.getUri(), route.queryNames());
    if (request.getMethod() == HttpMethod.DELETE && !route.takes(RowKey.class)) {
      target.refuseTrailingSlash();
    }
    request.setAttribute(RequestAttributes.TARGET, target);

    Map<String, Object> values = new HashMap<>();
    route.pathVariables().forEach((name, place) -> values.put(name, target.segments().get(place)));
    if (route.takes(RowKey.class)) {
      values.remove(RowKey.NAME);
      request.setAttribute(
          RequestAttributes.KEY, RowKey.read(target, route.pathVariables().get(RowKey.NAME)));
    }
    match.fulfill(values);

    if (route.takes(SchemaPin.class)) {
      request.setAttribute(RequestAttributes.PIN, SchemaPin.of(request));
    }
    if (route.takes(Preconditions.class)) {
      request.setAttribute(RequestAttributes.CONDITIONS, Preconditions.of(request));
    }
  }
}
