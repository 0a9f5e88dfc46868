package dev.varve.app.server.http;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.app.server.auth.GuardedOption;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import io.micronaut.context.annotation.Replaces;
import io.micronaut.core.annotation.Order;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.management.endpoint.EndpointsFilter;
import io.micronaut.scheduling.executor.ThreadSelection;
import io.micronaut.web.router.UriRouteMatch;
import jakarta.inject.Named;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;

/**
 * Checks every request's token against its route's {@link RequiresScope}, before anything else of
 * the request is read. It then provides the route's {@link Tenant}, or an admin's {@link Varve}.
 */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
@Order(FilterOrder.AUTHENTICATION)
@Replaces(
    EndpointsFilter.class) // Of micronaut-management's endpoints, only health passes this filter.
final class AuthenticationFilter {
  static final String IDEMPOTENCY_KEY = "Idempotency-Key";

  private final RequestAuthorizer authorizer;
  private final ExecutorService workers;

  AuthenticationFilter(
      RequestAuthorizer authorizer, @Named(RouteExecutors.WORKERS) ExecutorService workers) {
    this.authorizer = authorizer;
    this.workers = workers;
  }

  /** The checks may read the store, so they run on the route's executor. */
  @RequestFilter
  CompletableFuture<HttpRequest<?>> authenticate(HttpRequest<?> request) {
    UriRouteMatch<?, ?> match = RouteDeclaration.match(request);
    RouteDeclaration route = match == null ? null : RouteDeclaration.of(match.getRouteInfo());
    if (match == null || route == null || route.open()) {
      return CompletableFuture.completedFuture(request);
    }
    List<Scope> scopes = route.scopes();
    if (scopes == null) {
      throw Errors.cannot(
          ErrorCode.PERMISSION_DENIED,
          "accept the request",
          "its route declares no scope",
          "Give the route @RequiresScope");
    }
    CompletableFuture<HttpRequest<?>> admitted = new CompletableFuture<>();
    Objects.requireNonNullElse(match.getRouteInfo().getExecutor(ThreadSelection.MANUAL), workers)
        .execute(
            () -> {
              try {
                admit(request, route, scopes);
                admitted.complete(request);
              } catch (Throwable refusal) {
                // Unlike supplyAsync, this adds no wrapper with a stack trace to each refusal of a
                // flood.
                admitted.completeExceptionally(refusal);
              }
            });
    return admitted;
  }

  private void admit(HttpRequest<?> request, RouteDeclaration route, List<Scope> scopes) {
    String authorization = request.getHeaders().get(HttpHeaders.AUTHORIZATION);
    RequestTrackingFilter.of(request).identify(authorizer, authorization);
    if (scopes.isEmpty()) {
      request.setAttribute(RequestAttributes.TOKEN, authorizer.identify(authorization));
      return;
    }
    List<Scope> needed = new ArrayList<>(scopes);
    route
        .options()
        .forEach(option -> needed.addAll(option.scopesIf(isSet(request, route, option))));
    Scope[] others = needed.subList(1, needed.size()).toArray(Scope[]::new);
    if (needed.get(0).isAdmin()) {
      request.setAttribute(
          RequestAttributes.VARVE, authorizer.admitAdmin(authorization, needed.get(0), others));
    } else {
      Tenant tenant = authorizer.admit(authorization, needed.get(0), others);
      String key = request.getHeaders().get(IDEMPOTENCY_KEY);
      request.setAttribute(
          RequestAttributes.TENANT, key == null ? tenant : tenant.withIdempotencyKey(key));
    }
  }

  private static boolean isSet(
      HttpRequest<?> request, RouteDeclaration route, GuardedOption option) {
    try {
      return new RequestTarget(request.getUri(), route.queryNames()).flag(option.wireName());
    } catch (VarveException refusedAgainOnceTheTokenHasPassed) {
      return false;
    }
  }
}
