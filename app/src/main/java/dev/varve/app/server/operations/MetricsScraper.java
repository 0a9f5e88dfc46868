package dev.varve.app.server.operations;

import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;

/**
 * Produces the Prometheus text for {@code /metrics}, after probing the store. Also connects the
 * metrics, which exist before the server does, to the server's health and workers.
 */
@Singleton
public final class MetricsScraper {
  private final ServiceMetrics metrics;
  private final ServiceHealth health;

  MetricsScraper(ServiceMetrics metrics, ServiceHealth health, RequestWorkerPool workers) {
    this.metrics = metrics;
    this.health = health;
    metrics.watch(health, workers);
  }

  /** Probes the store, and returns all metrics in Prometheus's text format. */
  public CompletableFuture<String> scrape() {
    return metrics.scrape(health);
  }

  @PreDestroy
  void close() {
    metrics.close();
  }
}
