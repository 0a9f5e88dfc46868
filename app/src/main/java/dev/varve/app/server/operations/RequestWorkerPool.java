package dev.varve.app.server.operations;

import static java.util.Objects.requireNonNull;

import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The thread pool that runs HTTP and gRPC requests. Its threads block on the store, so concurrent
 * writes can share a group commit. The queue and the total size of request bodies are both bounded,
 * so overload is answered at once with {@code exhausted}.
 */
public final class RequestWorkerPool extends ThreadPoolExecutor {
  private static final int THREADS = 128;
  private static final int MAX_QUEUED = 1_024;

  /** Extra queue slots for requests that pass {@link #requireQueueSpace} at the same moment. */
  private static final int QUEUE_HEADROOM = 256;

  /** A body takes many times its size once it is parsed, validated and encoded. */
  private static final int HEAP_PER_BODY_BYTE = 32;

  /** A body this small is never refused, so large ones cannot shut out ordinary traffic. */
  private static final int SMALL_BODY_BYTES = 16 * 1024;

  private static final ThreadLocal<@Nullable BodyReservation> RESERVATION = new ThreadLocal<>();

  /** The body bytes that the request on one thread has reserved. */
  private static final class BodyReservation {
    final Semaphore room;
    int bytes;

    BodyReservation(Semaphore room) {
      this.room = room;
    }
  }

  private final int waiting;
  private final Semaphore room;

  public RequestWorkerPool(int threads, int waiting, int bodyBytes) {
    super(
        threads,
        threads,
        1,
        TimeUnit.MINUTES,
        new ArrayBlockingQueue<>(waiting + QUEUE_HEADROOM),
        new DaemonThreadFactory("varve-request"),
        (task, workers) -> {
          throw overloaded();
        });
    this.waiting = waiting;
    room = new Semaphore(bodyBytes);
    allowCoreThreadTimeOut(true);
  }

  static RequestWorkerPool forThisHeap() {
    long share = Runtime.getRuntime().maxMemory() / HEAP_PER_BODY_BYTE;
    return new RequestWorkerPool(
        THREADS,
        MAX_QUEUED,
        (int) Math.min(Math.max(share, VarveLimits.REQUEST_BYTES), Integer.MAX_VALUE));
  }

  /**
   * Throws {@code exhausted} if the queue is full. A server calls this before it submits a request.
   */
  public void requireQueueSpace() {
    if (getQueue().size() >= waiting) {
      throw overloaded();
    }
  }

  /** Whether the calling thread is one of this pool's. */
  public boolean ownsCurrentThread() {
    BodyReservation reservation = RESERVATION.get();
    return reservation != null && reservation.room == room;
  }

  /**
   * Reserves memory for the body that this thread's request has read so far, or throws {@code
   * exhausted}. The reservation is released when the request ends.
   */
  public static void reserveBodyBytes(long bodyBytes) {
    BodyReservation reservation = RESERVATION.get();
    int more =
        (int) Math.min(bodyBytes, VarveLimits.REQUEST_BYTES)
            - (reservation == null ? 0 : reservation.bytes);
    if (reservation != null && bodyBytes > SMALL_BODY_BYTES && more > 0) {
      if (!reservation.room.tryAcquire(more)) {
        throw overloaded();
      }
      reservation.bytes += more;
    }
  }

  @Override
  protected void beforeExecute(Thread thread, Runnable task) {
    RESERVATION.set(new BodyReservation(room));
  }

  @Override
  protected void afterExecute(Runnable task, @Nullable Throwable failure) {
    room.release(requireNonNull(RESERVATION.get()).bytes);
    RESERVATION.remove();
  }

  private static VarveException overloaded() {
    return Errors.busy("accept the request", "the service has more work than it can queue");
  }
}
