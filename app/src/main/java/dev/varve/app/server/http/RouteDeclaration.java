package dev.varve.app.server.http;

import dev.varve.app.server.auth.GuardedOption;
import dev.varve.app.server.auth.Scope;
import io.micronaut.core.type.Argument;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.inject.ExecutableMethod;
import io.micronaut.management.endpoint.health.HealthEndpoint;
import io.micronaut.web.router.RouteAttributes;
import io.micronaut.web.router.UriRouteInfo;
import io.micronaut.web.router.UriRouteMatch;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What a route's annotations and arguments declare, read once for each route.
 *
 * @param path the route's template without its variables' patterns, such as {@code
 *     /v1/tables/{table}}
 * @param open whether it needs no token
 * @param scopes null if it has no {@link RequiresScope}
 * @param queryNames the query parameters that it takes
 * @param pathVariables the place of each variable among the path's segments
 */
record RouteDeclaration(
    String path,
    boolean open,
    @Nullable List<Scope> scopes,
    List<GuardedOption> options,
    List<String> queryNames,
    Map<String, Integer> pathVariables,
    List<Class<?>> argumentTypes) {
  private static final Map<ExecutableMethod<?, ?>, RouteDeclaration> BY_METHOD =
      new ConcurrentHashMap<>();

  /** Each method has one path. */
  static RouteDeclaration of(UriRouteInfo<?, ?> route) {
    return BY_METHOD.computeIfAbsent(
        route.getTargetMethod().getExecutableMethod(),
        method ->
            read(method, RequestTrackingFilter.plain(route.getUriMatchTemplate().toString())));
  }

  /** The route that a request has matched, or null. */
  static @Nullable UriRouteMatch<?, ?> match(HttpRequest<?> request) {
    return RouteAttributes.getRouteMatch(request).orElse(null) instanceof UriRouteMatch<?, ?> match
        ? match
        : null;
  }

  static String queryName(Argument<?> argument) {
    return argument
        .getAnnotationMetadata()
        .stringValue(QueryValue.class)
        .orElse(argument.getName());
  }

  boolean takes(Class<?> type) {
    return argumentTypes.contains(type);
  }

  /** Whether it reaches a tenant or the store, unlike the routes that only describe the service. */
  boolean needsScope() {
    return scopes != null && !scopes.isEmpty();
  }

  private static RouteDeclaration read(ExecutableMethod<?, ?> method, String path) {
    List<String> queryNames = new ArrayList<>();
    for (Argument<?> argument : method.getArguments()) {
      if (argument.isAnnotationPresent(QueryValue.class)) {
        queryNames.add(queryName(argument));
      } else if (argument.getType() == RowKey.class) {
        queryNames.add(RowKey.NAME);
      }
    }
    Map<String, Integer> pathVariables = new HashMap<>();
    String[] segments = path.substring(1).split("/", -1);
    for (int place = 0; place < segments.length; place++) {
      if (segments[place].startsWith("{")) {
        pathVariables.put(segments[place].substring(1, segments[place].length() - 1), place);
      }
    }
    return new RouteDeclaration(
        path,
        method.hasAnnotation(NoTokenNeeded.class)
            || method.getDeclaringType() == HealthEndpoint.class,
        method.hasAnnotation(RequiresScope.class)
            ? List.of(method.enumValues(RequiresScope.class, Scope.class))
            : null,
        List.of(method.enumValues(RequiresScope.class, "options", GuardedOption.class)),
        queryNames,
        pathVariables,
        List.of(method.getArgumentTypes()));
  }
}
