package dev.varve.app.server.operations;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;

/** Runs a health check of the store, and shares one run among concurrent callers. */
final class SharedProbe {
  private static final Logger LOG = Logger.getLogger(SharedProbe.class.getName());

  /** A check that takes longer than this counts as failed. */
  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  private final Runnable check;
  private final Executor executor;
  private CompletableFuture<Boolean> latest = CompletableFuture.completedFuture(false);
  private volatile boolean outageLogged;

  /** The check fails by throwing. */
  SharedProbe(Runnable check, Executor executor) {
    this.check = check;
    this.executor = executor;
  }

  synchronized CompletableFuture<Boolean> passes() {
    if (latest.isDone()) {
      latest = CompletableFuture.supplyAsync(this::run, executor).exceptionally(fault -> false);
    }
    return latest.copy().completeOnTimeout(false, TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Those who ask are told only a status, so the log gets the cause, once for each outage. */
  private boolean run() {
    try {
      check.run();
      outageLogged = false;
      return true;
    } catch (RuntimeException failure) {
      if (!outageLogged) {
        outageLogged = true;
        LOG.warning("The service is not ready. " + ServiceLog.describeFailure(failure));
      }
      return false;
    }
  }
}
