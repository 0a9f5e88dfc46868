package dev.varve.app.server.operations;

import dev.varve.audit.ChangeFeed;
import dev.varve.audit.ChangePage;
import dev.varve.error.spi.Errors;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * Lets readers of the change feed wait for a change. The worker pool gains a thread for each, so
 * they never hold up other requests. Their number is bounded, in all and for each tenant.
 */
@Singleton
public final class WaitingReaders {
  private static final int MAX_READERS = 512;
  private static final int MAX_PER_TENANT = 64;

  /** How soon a wait notices that it should end. */
  private static final Duration SLICE = Duration.ofSeconds(1);

  private final RequestWorkerPool workers;
  private final Map<String, Integer> byTenant = new HashMap<>();
  private int readers;
  private volatile boolean stopping;

  WaitingReaders(RequestWorkerPool workers) {
    this.workers = workers;
  }

  /**
   * {@link ChangeFeed#page}, which returns early if the server stops or the caller has gone.
   *
   * @throws dev.varve.error.VarveException {@code exhausted} if too many readers wait already
   */
  public ChangePage page(
      String tenant, ChangeFeed feed, long from, Duration wait, BooleanSupplier hasGone) {
    // A negative wait is passed on, for the feed to refuse.
    ChangePage page = feed.page(from, wait.isNegative() ? wait : Duration.ZERO);
    if (!page.items().isEmpty() || wait.isZero()) {
      return page;
    }
    long end = System.nanoTime() + Collections.min(List.of(wait, ChangeFeed.MAX_WAIT)).toNanos();
    enter(tenant);
    try {
      for (long left = end - System.nanoTime();
          left > 0 && page.items().isEmpty() && !stopping && !hasGone.getAsBoolean();
          left = end - System.nanoTime()) {
        page = feed.page(page.next(), Duration.ofNanos(Math.min(left, SLICE.toNanos())));
      }
      return page;
    } finally {
      leave(tenant);
    }
  }

  /** Ends every wait, now and from now on. */
  public void stop() {
    stopping = true;
  }

  private synchronized void enter(String tenant) {
    if (readers >= MAX_READERS || byTenant.getOrDefault(tenant, 0) >= MAX_PER_TENANT) {
      throw Errors.busy("wait for changes", "too many readers are waiting on this server");
    }
    readers++;
    byTenant.merge(tenant, 1, Integer::sum);
    workers.setMaximumPoolSize(workers.getMaximumPoolSize() + 1);
    workers.setCorePoolSize(workers.getCorePoolSize() + 1);
  }

  private synchronized void leave(String tenant) {
    readers--;
    byTenant.computeIfPresent(tenant, (name, count) -> count == 1 ? null : count - 1);
    workers.setCorePoolSize(workers.getCorePoolSize() - 1);
    workers.setMaximumPoolSize(workers.getMaximumPoolSize() - 1);
  }
}
