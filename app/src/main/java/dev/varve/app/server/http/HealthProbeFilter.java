package dev.varve.app.server.http;

import io.micronaut.context.annotation.Replaces;
import io.micronaut.core.annotation.Order;
import io.micronaut.health.HealthStatus;
import io.micronaut.http.BasicHttpAttributes;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.ResponseFilter;
import io.micronaut.http.annotation.ServerFilter;
import io.micronaut.management.endpoint.health.filter.HealthResultFilter;
import io.micronaut.management.health.indicator.HealthResult;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;

/**
 * Fits micronaut-management's health endpoint to Varve's interface: a body of only a status, and a
 * 503 also for a HEAD, which the library's own filter misses.
 */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
@Order(FilterOrder.HEALTH)
@Replaces(HealthResultFilter.class)
final class HealthProbeFilter {
  static final List<String> PATHS = List.of("/health", "/health/liveness", "/health/readiness");

  /**
   * What a probe finds. Probes need no token, so they get nothing more.
   *
   * @param status DEGRADED means that a queue of parked events needs attention
   */
  @Schema(name = "Health")
  public record HealthResponse(
      @Schema(
              type = "string",
              allowableValues = {"UP", "DEGRADED", "DOWN"})
          String status) {}

  @ResponseFilter
  void answer(HttpRequest<?> request, MutableHttpResponse<?> response) {
    if (HttpResponses.body(response) instanceof HealthResult result) {
      HealthStatus status = result.getStatus();
      response.status(
          status.equals(HealthStatus.DOWN) ? HttpStatus.SERVICE_UNAVAILABLE : HttpStatus.OK);
      HttpResponses.setBody(request, response, new HealthResponse(status.getName()));
      // Metrics and the log count each probe under its own path.
      BasicHttpAttributes.setUriTemplate(request, withoutLastSlash(request.getPath()));
    }
  }

  static String withoutLastSlash(String path) {
    return path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
  }
}
