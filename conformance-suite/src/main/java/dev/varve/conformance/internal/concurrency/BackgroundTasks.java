package dev.varve.conformance.internal.concurrency;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Runs tasks on background threads, and rethrows their failures in the caller. */
final class BackgroundTasks {
  private static final Duration DEADLOCK = Duration.ofMinutes(2);

  private BackgroundTasks() {}

  static Future<?> start(Runnable task) {
    FutureTask<Boolean> future = new FutureTask<>(task, true);
    Thread thread = new Thread(future, "conformance");
    thread.setDaemon(true);
    thread.start();
    return future;
  }

  /** Whether the task ended in time. Throws what it threw. */
  static boolean await(Future<?> task, Duration limit) {
    try {
      task.get(limit.toNanos(), TimeUnit.NANOSECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (ExecutionException e) {
      throw new AssertionError(String.valueOf(e.getCause()), e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  /**
   * Waits for them all, even after a failure, so that none writes after its temporary store is
   * removed.
   */
  static void join(List<? extends Future<?>> tasks) {
    AssertionError first = null;
    for (Future<?> task : tasks) {
      try {
        assertThat(await(task, DEADLOCK)).as("whether a caller ended within %s", DEADLOCK).isTrue();
      } catch (AssertionError e) {
        first = first == null ? e : first;
      }
    }
    if (first != null) {
      throw first;
    }
  }
}
