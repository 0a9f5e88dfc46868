package dev.varve.app.server.http;

import dev.varve.app.server.operations.RequestTrace;
import dev.varve.app.server.operations.RequestWorkerPool;
import dev.varve.app.server.operations.ServiceMetrics;
import io.micronaut.core.annotation.Order;
import io.micronaut.core.order.Ordered;
import io.micronaut.http.BasicHttpAttributes;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.RequestFilter;
import io.micronaut.http.annotation.ResponseFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.http.server.annotation.PreMatching;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Gives every request its id, refuses it under overload, and counts and logs every response. */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
final class RequestTrackingFilter {
  private static final String ATTRIBUTE = RequestTrace.class.getName();
  private static final Pattern VARIABLES_PATTERN = Pattern.compile(":[^}]*");

  private final RequestWorkerPool workers;
  private final ServiceMetrics metrics;
  private final Map<String, String> templates = new ConcurrentHashMap<>();

  RequestTrackingFilter(ServiceMetrics metrics, RequestWorkerPool workers) {
    this.workers = workers;
    this.metrics = metrics;
  }

  /** One that the framework refuses before any filter gets its exchange here. */
  static RequestTrace of(HttpRequest<?> request) {
    if (request.getAttribute(ATTRIBUTE).orElse(null) instanceof RequestTrace known) {
      return known;
    }
    RequestTrace trace = new RequestTrace("http", request.getHeaders().get(RequestTrace.ID_HEADER));
    request.setAttribute(ATTRIBUTE, trace);
    return trace;
  }

  /** A route's template without its variables' patterns. */
  static String plain(String template) {
    return VARIABLES_PATTERN.matcher(template).replaceAll("");
  }

  @RequestFilter
  @PreMatching
  void begin(HttpRequest<?> request) {
    of(request);
  }

  /** After matching, so that a refusal is counted under its route. */
  @Order(FilterOrder.QUEUE)
  @RequestFilter
  void queue(HttpRequest<?> request) {
    if (request.getPath().startsWith("/v1/")) {
      workers.requireQueueSpace();
    }
  }

  /** Outermost, so that it also sees what the other filters refuse. */
  @Order(Ordered.HIGHEST_PRECEDENCE)
  @ResponseFilter
  void end(HttpRequest<?> request, MutableHttpResponse<?> response) {
    RequestTrace trace = of(request);
    response.getHeaders().set(RequestTrace.ID_HEADER, trace.id());
    trace.end(
        metrics,
        BasicHttpAttributes.getUriTemplate(request)
            .map(
                route ->
                    request.getMethod()
                        + " "
                        + templates.computeIfAbsent(route, RequestTrackingFilter::plain))
            .orElse("unmatched"));
  }
}
