package dev.varve.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.app.server.auth.Scope;
import dev.varve.app.server.operations.MetricsScraper;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.concurrent.CompletableFuture;

/**
 * The HTTP route that serves Prometheus metrics. It does not wait behind other requests, since
 * metrics matter most under overload.
 */
@Controller("/metrics")
@Produces(MediaType.ALL)
@Tag(name = "service")
final class MetricsRoutes {
  private final MetricsScraper scraper;

  MetricsRoutes(MetricsScraper scraper) {
    this.scraper = scraper;
  }

  /** Get metrics for Prometheus. */
  @Get
  @RequiresScope(Scope.METRICS_READ)
  @ExecuteOn(RouteExecutors.SCRAPERS)
  @ApiResponse(
      responseCode = "200",
      content = @Content(mediaType = "text/plain", schema = @Schema(type = "string")))
  CompletableFuture<HttpResponse<byte[]>> getMetrics() {
    return scraper
        .scrape()
        .thenApply(
            text ->
                HttpResponses.bytes(
                    "text/plain; version=0.0.4; charset=utf-8", text.getBytes(UTF_8)));
  }
}
