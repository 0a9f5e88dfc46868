package dev.varve.app.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import dev.varve.app.serving.Health;
import dev.varve.app.serving.Metrics;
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
  private final Gate gate;
  private final Metrics metrics;
  private final Health health;

  MetricsRoutes(Gate gate, Metrics metrics, Health health) {
    this.gate = gate;
    this.metrics = metrics;
    this.health = health;
  }

  @Get
  @ExecuteOn(HttpService.SCRAPERS)
  CompletableFuture<HttpResponse<byte[]>> scrape(HttpRequest<?> request) {
    AdminCall.admit(gate, request, Scope.METRICS_READ);
    return metrics
        .scrape(health)
        .thenApply(
            text ->
                Replies.bytes("text/plain; version=0.0.4; charset=utf-8", text.getBytes(UTF_8)));
  }
}
