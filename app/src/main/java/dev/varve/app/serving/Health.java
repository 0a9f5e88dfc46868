package dev.varve.app.serving;

import dev.varve.Varve;
import dev.varve.ports.Time;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/**
 * Whether the service can do its work. Anyone may ask, so all who ask at once share one probe of
 * the store, and none of them waits in the line of requests.
 */
public final class Health implements AutoCloseable {
  /** What a probe finds. */
  public enum Status {
    UP,
    /** It serves, and a queue of pending events needs somebody's attention. */
    DEGRADED,
    DOWN
  }

  /** A census is kept for this many times what it took, which bounds its share of the store. */
  private static final int REST = 50;

  private final Varve varve;
  private final Time time;
  private final ExecutorService probes = Executors.newCachedThreadPool(new Daemons("varve-health"));
  private final SharedProbe reads;
  private final SharedProbe writes;
  private CompletableFuture<Census> counting = CompletableFuture.completedFuture(Census.NONE);
  private volatile Census latest = Census.NONE;
  private volatile long keptUntil;

  Health(Varve varve, Time time) {
    this.varve = varve;
    this.time = time;
    keptUntil = time.nanos();
    reads = new SharedProbe(varve::ping, probes);
    writes = new SharedProbe(varve::pingForWrites, probes);
  }

  public CompletableFuture<Status> status() {
    return storeTakesWrites()
        .thenCompose(
            up ->
                up
                    ? census().thenApply(all -> all.longQueues() > 0 ? Status.DEGRADED : Status.UP)
                    : CompletableFuture.completedFuture(Status.DOWN));
  }

  public CompletableFuture<Boolean> storeAnswers() {
    return reads.passes();
  }

  /** The service is ready only while this holds. */
  public CompletableFuture<Boolean> storeTakesWrites() {
    return writes.passes();
  }

  /** A new census if the last is old and the store gives one soon, and otherwise the last. */
  public synchronized CompletableFuture<Census> census() {
    if (counting.isDone() && time.nanos() - keptUntil >= 0) {
      counting = CompletableFuture.supplyAsync(this::count, probes).exceptionally(down -> latest);
    }
    return counting.copy().completeOnTimeout(latest, 500, TimeUnit.MILLISECONDS);
  }

  Census latestCensus() {
    return latest;
  }

  private Census count() {
    long started = time.nanos();
    latest = Census.take(varve);
    long rest = Math.min(REST * (time.nanos() - started), TimeUnit.MINUTES.toNanos(1));
    keptUntil = time.nanos() + rest;
    return latest;
  }

  @Override
  public void close() {
    probes.shutdown();
  }
}
