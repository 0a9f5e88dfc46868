package dev.varve.app.http;

import dev.varve.app.serving.Exchange;
import dev.varve.app.serving.Metrics;
import dev.varve.app.serving.Workers;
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
final class Exchanges {
  private static final String ATTRIBUTE = Exchange.class.getName();
  private static final Pattern VARIABLES_PATTERN = Pattern.compile(":[^}]*");

  /** Refuses a request that would find no place in the line for a worker. */
  record Line(Workers workers) {}

  private final Line line;
  private final Metrics metrics;
  private final Map<String, String> templates = new ConcurrentHashMap<>();

  Exchanges(Metrics metrics, Line line) {
    this.line = line;
    this.metrics = metrics;
  }

  /** One that the framework refuses before any filter gets its exchange here. */
  static Exchange of(HttpRequest<?> request) {
    if (request.getAttribute(ATTRIBUTE).orElse(null) instanceof Exchange known) {
      return known;
    }
    Exchange exchange = new Exchange("http", request.getHeaders().get(Exchange.ID_HEADER));
    request.setAttribute(ATTRIBUTE, exchange);
    return exchange;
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
  @RequestFilter
  void queue(HttpRequest<?> request) {
    if (request.getPath().startsWith("/v1/")) {
      line.workers().requireRoom();
    }
  }

  /** Outermost, so that it also sees what the other filters refuse. */
  @Order(Ordered.HIGHEST_PRECEDENCE)
  @ResponseFilter
  void end(HttpRequest<?> request, MutableHttpResponse<?> response) {
    Exchange exchange = of(request);
    response.getHeaders().set(Exchange.ID_HEADER, exchange.id());
    exchange.end(
        metrics,
        BasicHttpAttributes.getUriTemplate(request)
            .map(
                route ->
                    request.getMethod() + " " + templates.computeIfAbsent(route, Exchanges::plain))
            .orElse("unmatched"));
  }
}
