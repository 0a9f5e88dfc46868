package dev.varve.app.server.operations;

import dev.varve.Varve;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/**
 * Checks whether the service can do its work. Health requests need no token, so concurrent ones
 * share one probe of the store, and none waits in the request queue.
 */
@Singleton
public final class ServiceHealth implements AutoCloseable {
  /** What a probe finds. */
  public enum Status {
    UP,
    /** The service works, but a queue of parked events needs attention. */
    DEGRADED,
    DOWN
  }

  /**
   * The totals are cached for this many times as long as they took to collect, which limits the
   * load on the store.
   */
  private static final int CACHE_TIME_FACTOR = 50;

  private final Varve varve;

  private final ExecutorService probes =
      Executors.newCachedThreadPool(new DaemonThreadFactory("varve-health"));
  private final SharedProbe reads;
  private final SharedProbe writes;
  private CompletableFuture<StoreTotals> counting =
      CompletableFuture.completedFuture(StoreTotals.NONE);
  private volatile StoreTotals latest = StoreTotals.NONE;
  private volatile long keptUntil;

  ServiceHealth(Varve varve) {
    this.varve = varve;
    keptUntil = System.nanoTime();
    reads = new SharedProbe(varve::ping, probes);
    writes = new SharedProbe(varve::pingForWrites, probes);
  }

  public CompletableFuture<Status> status() {
    return storeTakesWrites()
        .thenCompose(
            up ->
                up
                    ? totals().thenApply(all -> all.longQueues() > 0 ? Status.DEGRADED : Status.UP)
                    : CompletableFuture.completedFuture(Status.DOWN));
  }

  public CompletableFuture<Boolean> storeAnswers() {
    return reads.passes();
  }

  /** The service is ready only while this holds. */
  public CompletableFuture<Boolean> storeTakesWrites() {
    return writes.passes();
  }

  /**
   * Returns fresh totals if the cached ones have expired and the store answers within 500 ms, and
   * otherwise the cached ones.
   */
  public synchronized CompletableFuture<StoreTotals> totals() {
    if (counting.isDone() && System.nanoTime() - keptUntil >= 0) {
      counting = CompletableFuture.supplyAsync(this::count, probes).exceptionally(down -> latest);
    }
    return counting.copy().completeOnTimeout(latest, 500, TimeUnit.MILLISECONDS);
  }

  StoreTotals latestTotals() {
    return latest;
  }

  private StoreTotals count() {
    long started = System.nanoTime();
    latest = StoreTotals.collect(varve);
    long cacheNanos =
        Math.min(CACHE_TIME_FACTOR * (System.nanoTime() - started), TimeUnit.MINUTES.toNanos(1));
    keptUntil = System.nanoTime() + cacheNanos;
    return latest;
  }

  @PreDestroy
  @Override
  public void close() {
    probes.shutdown();
  }
}
