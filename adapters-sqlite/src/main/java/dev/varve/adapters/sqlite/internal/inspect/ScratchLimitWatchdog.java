package dev.varve.adapters.sqlite.internal.inspect;

import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import java.sql.SQLException;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteErrorCode;

/**
 * Enforces the time and memory limits of a scratch SQLite connection. SQLite checks for an
 * interrupt only between steps, and one step can be long, so the work runs on a separate thread
 * that the caller can abandon.
 */
final class ScratchLimitWatchdog {
  private static final long POLL_MILLIS = 5;
  private static final int ROWS_IN_FLIGHT = 16;

  private final SQLiteConnection connection;
  private final ScratchLimits limits;
  private final NativeMemoryMonitor memory = new NativeMemoryMonitor();
  private final ExecutorService worker =
      Executors.newSingleThreadExecutor(
          work -> {
            Thread thread = new Thread(work, "varve-scratch");
            thread.setDaemon(true);
            return thread;
          });
  private long nanosLeft;
  private @Nullable SqlDatabaseException stopped;

  ScratchLimitWatchdog(SQLiteConnection connection, ScratchLimits limits) {
    this.connection = connection;
    this.limits = limits;
    nanosLeft = limits.time().toNanos();
  }

  /** Runs a statement within what earlier statements have left of the time limit. */
  void runStatement(Runnable statement) {
    long start = System.nanoTime();
    try {
      await(submit(Executors.callable(statement)), start + nanosLeft);
    } finally {
      nanosLeft -= limits.countedNanos(System.nanoTime() - start);
    }
  }

  /** Runs a read, which gets the full time limit to itself. */
  <T> T runRead(Callable<T> read) {
    return await(submit(read), System.nanoTime() + limits.time().toNanos());
  }

  /**
   * Runs a read and passes its rows to {@code action} on this thread. Time spent in {@code action}
   * does not count toward the limit.
   */
  <R> void streamRows(Consumer<Consumer<R>> read, Consumer<R> action) {
    BlockingQueue<Optional<R>> rows = new ArrayBlockingQueue<>(ROWS_IN_FLIGHT);
    Future<?> work =
        submit(
            Executors.callable(
                () -> {
                  try {
                    read.accept(row -> enqueue(rows, Optional.of(row)));
                  } finally {
                    enqueue(rows, Optional.empty());
                  }
                }));
    long deadline = System.nanoTime() + limits.time().toNanos();
    try {
      while (true) {
        check(deadline);
        Optional<R> next = rows.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
        if (next != null && next.isEmpty()) {
          await(work, deadline);
          return;
        } else if (next != null) {
          long start = System.nanoTime();
          action.accept(next.get());
          deadline += System.nanoTime() - start;
        }
      }
    } catch (InterruptedException e) {
      throw interrupted();
    } finally {
      work.cancel(true);
    }
  }

  private static <T> void enqueue(BlockingQueue<T> queue, T item) {
    try {
      queue.put(item);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }

  /** Runs the last piece of work, once whatever is still running has ended. */
  void finish(Runnable close) {
    if (!worker.isShutdown()) {
      worker.execute(close);
      worker.shutdown();
    }
  }

  private <T> Future<T> submit(Callable<T> work) {
    if (stopped != null) {
      throw stopped;
    }
    return worker.submit(work);
  }

  private <T> T await(Future<T> work, long deadline) {
    while (true) {
      try {
        T result = work.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
        check(deadline);
        return result;
      } catch (TimeoutException stillRunning) {
        check(deadline);
      } catch (InterruptedException e) {
        throw interrupted();
      } catch (ExecutionException e) {
        if (e.getCause() instanceof OutOfMemoryError || isFull(e.getCause())) {
          throw outOfMemory();
        }
        throw e.getCause() instanceof RuntimeException own ? own : new IllegalStateException(e);
      }
    }
  }

  private static boolean isFull(@Nullable Throwable failure) {
    return failure instanceof SqlDatabaseException
        && failure.getCause() instanceof SQLException e
        && (e.getErrorCode() == SQLiteErrorCode.SQLITE_FULL.code
            || e.getErrorCode() == SQLiteErrorCode.SQLITE_NOMEM.code);
  }

  private void check(long deadline) {
    if (System.nanoTime() - deadline > 0) {
      throw stop("the SQL ran past the cap of " + limits.time().toSeconds() + " s");
    }
    if (memory.growth() > limits.memoryBytes()) {
      throw outOfMemory();
    }
  }

  private SqlDatabaseException outOfMemory() {
    return stop("the SQL went past the cap of " + (limits.memoryBytes() >> 20) + " MiB of memory");
  }

  private SqlDatabaseException interrupted() {
    Thread.currentThread().interrupt();
    return stop("the SQL was interrupted");
  }

  private SqlDatabaseException stop(String why) {
    SqlDatabaseException failure =
        new SqlDatabaseException(SqlDatabaseException.Kind.CAPPED, why, null);
    stopped = failure;
    try {
      connection.getDatabase().interrupt();
    } catch (SQLException e) {
      failure.addSuppressed(e);
    }
    return failure;
  }
}
