package dev.varve.app.server.http;

import io.micronaut.core.annotation.Order;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.ResponseFilter;
import io.micronaut.http.annotation.ServerFilter;

/**
 * Writes the record that a route returns as the JSON that the command line prints. Micronaut would
 * write it only after all filters, too late for {@link ResponseSelector}, which needs the bytes.
 */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
@Order(FilterOrder.JSON)
final class JsonResponseFilter {
  @ResponseFilter
  void write(HttpRequest<?> request, MutableHttpResponse<?> response) {
    if (HttpResponses.body(response) instanceof Record body) {
      HttpResponses.describe(response, MediaType.APPLICATION_JSON);
      HttpResponses.setBody(request, response, HttpResponses.json(body));
    }
  }
}
