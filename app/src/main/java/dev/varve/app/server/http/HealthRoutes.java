package dev.varve.app.server.http;

import dev.varve.app.json.JsonMap;
import dev.varve.app.server.operations.ServiceHealth;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import java.util.concurrent.CompletableFuture;

/** For probes. They need no token, so they get a status and nothing more. */
@Controller("/health")
@Produces(MediaType.ALL)
final class HealthRoutes {
  private final ServiceHealth health;

  HealthRoutes(ServiceHealth health) {
    this.health = health;
  }

  @Get(uris = {"/", "/readiness"})
  CompletableFuture<HttpResponse<byte[]>> readiness() {
    return health.status().thenApply(HealthRoutes::reply);
  }

  /** A restart would not bring the store back, so its state does not count here. */
  @Get("/liveness")
  HttpResponse<byte[]> liveness() {
    return reply(ServiceHealth.Status.UP);
  }

  private static HttpResponse<byte[]> reply(ServiceHealth.Status status) {
    return Replies.json(
        status == ServiceHealth.Status.DOWN ? HttpStatus.SERVICE_UNAVAILABLE : HttpStatus.OK,
        JsonMap.of("status", status.name()));
  }
}
