package dev.varve.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.server.operations.ServiceHealth;
import dev.varve.app.server.operations.ServiceMetrics;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.util.concurrent.CompletableFuture;

/** For Prometheus. It does not wait behind other requests, since it matters most under overload. */
@Controller("/metrics")
@Produces(MediaType.ALL)
final class MetricsRoutes {
  private final RequestAuthorizer authorizer;
  private final ServiceMetrics metrics;
  private final ServiceHealth health;

  MetricsRoutes(RequestAuthorizer authorizer, ServiceMetrics metrics, ServiceHealth health) {
    this.authorizer = authorizer;
    this.metrics = metrics;
    this.health = health;
  }

  @Get
  @ExecuteOn(HttpService.SCRAPERS)
  CompletableFuture<HttpResponse<byte[]>> scrape(HttpRequest<?> request) {
    AdminRequest.admit(authorizer, request, Scope.METRICS_READ);
    return metrics
        .scrape(health)
        .thenApply(
            text ->
                Replies.bytes("text/plain; version=0.0.4; charset=utf-8", text.getBytes(UTF_8)));
  }
}
