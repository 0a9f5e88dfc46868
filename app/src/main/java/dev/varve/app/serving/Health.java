package dev.varve.app.serving;

import dev.varve.Varve;
import dev.varve.ports.Time;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;

/**
 * Whether the service can do its work. Anyone may ask, so all who ask at once share one read of the
 * store, and none of them waits in the line of requests.
 */
public final class Health implements AutoCloseable {
  /** What a probe finds. */
  public enum Status {
    UP,
    /** It serves, and a queue of pending events needs somebody's attention. */
    DEGRADED,
    DOWN
  }

  private static final Logger LOG = Logger.getLogger(Health.class.getName());

  /** A store that takes longer than this to answer counts as down. */
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  /** A census is kept for this many times what it took, which bounds its share of the store. */
  private static final int REST = 50;

  private final Varve varve;
  private final Time time;
  private final ExecutorService probes = Executors.newCachedThreadPool(new Daemons("varve-health"));
  private CompletableFuture<Boolean> ping = CompletableFuture.completedFuture(false);
  private CompletableFuture<Census> counting = CompletableFuture.completedFuture(Census.NONE);
  private volatile Census latest = Census.NONE;
  private volatile long keptUntil;
  private volatile boolean outageLogged;

  Health(Varve varve, Time time) {
    this.varve = varve;
    this.time = time;
    keptUntil = time.nanos();
  }

  public CompletableFuture<Status> status() {
    return storeAnswers()
        .thenCompose(
            up ->
                up
                    ? census().thenApply(all -> all.longQueues() > 0 ? Status.DEGRADED : Status.UP)
                    : CompletableFuture.completedFuture(Status.DOWN));
  }

  public synchronized CompletableFuture<Boolean> storeAnswers() {
    if (ping.isDone()) {
      ping = CompletableFuture.supplyAsync(this::pingStore, probes).exceptionally(fault -> false);
    }
    return ping.copy().completeOnTimeout(false, PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** A probe is told only a status, so the log gets the cause, once for each outage. */
  private boolean pingStore() {
    try {
      varve.ping();
      outageLogged = false;
      return true;
    } catch (RuntimeException failure) {
      if (!outageLogged) {
        outageLogged = true;
        LOG.warning("The service is not ready. " + Logs.inWords(failure));
      }
      return false;
    }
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
