package dev.varve.app.http;

import dev.varve.app.json.Shape;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.annotation.ExecuteOn;

/** Whether the service can reach its store. It needs no token, so it says nothing more. */
@Controller("/health")
@Produces(MediaType.ALL)
@ExecuteOn(HttpService.WORKERS)
final class HealthRoutes {
  private final StoreProbe store;

  HealthRoutes(StoreProbe store) {
    this.store = store;
  }

  @Get
  HttpResponse<byte[]> health() {
    return store.isUp()
        ? Replies.ok(Shape.of("status", "UP"))
        : Replies.json(HttpStatus.SERVICE_UNAVAILABLE, Shape.of("status", "DOWN"));
  }
}
