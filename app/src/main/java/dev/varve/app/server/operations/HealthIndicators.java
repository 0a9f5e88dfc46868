package dev.varve.app.server.operations;

import io.micronaut.context.annotation.Factory;
import io.micronaut.core.async.publisher.Publishers;
import io.micronaut.health.HealthStatus;
import io.micronaut.management.health.indicator.HealthIndicator;
import io.micronaut.management.health.indicator.HealthResult;
import io.micronaut.management.health.indicator.annotation.Liveness;
import io.micronaut.management.health.indicator.annotation.Readiness;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.Map;

/** The checks behind micronaut-management's {@code /health} endpoint. */
@Factory
public final class HealthIndicators {
  /** Turns off the library's other endpoints, and its checks of things that Varve does not need. */
  public static final Map<String, Object> CONFIGURATION =
      Map.of(
          "endpoints.all.enabled", false,
          "endpoints.health.enabled", true,
          "endpoints.health.deadlocked-threads.enabled", false,
          "endpoints.health.discovery-client.enabled", false,
          "endpoints.health.disk-space.enabled", false,
          "endpoints.health.service-ready-indicator-enabled", false);

  /** Operational, but with a severity, so that it outranks {@code UP} among the results. */
  private static final HealthStatus DEGRADED = new HealthStatus("DEGRADED", null, true, 1);

  @Singleton
  @Readiness
  @Named("store")
  HealthIndicator store(ServiceHealth health) {
    return () ->
        Publishers.fromCompletableFuture(() -> health.status().thenApply(HealthIndicators::result));
  }

  /** A restart would not bring the store back, so its state does not count for liveness. */
  @Singleton
  @Liveness
  @Named("process")
  HealthIndicator process() {
    return () -> Publishers.just(HealthResult.builder("process", HealthStatus.UP).build());
  }

  private static HealthResult result(ServiceHealth.Status found) {
    HealthStatus status =
        switch (found) {
          case UP -> HealthStatus.UP;
          case DEGRADED -> DEGRADED;
          case DOWN -> HealthStatus.DOWN;
        };
    return HealthResult.builder("store", status).build();
  }
}
