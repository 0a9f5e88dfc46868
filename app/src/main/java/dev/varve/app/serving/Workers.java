package dev.varve.app.serving;

import static java.util.Objects.requireNonNull;

import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Limits;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The threads that run requests. They wait on the store, and so fill its commit groups. Both the
 * line for them and the bytes that they hold are bounded, so overload is answered with {@code
 * exhausted} at once.
 */
public final class Workers extends ThreadPoolExecutor {
  private static final int THREADS = 128;
  private static final int WAITING = 1_024;

  /** Places for those who pass {@link #requireRoom} at the same moment. */
  private static final int RACERS = 256;

  /** A body takes many times its size once it is parsed, validated and encoded. */
  private static final int HEAP_PER_BODY_BYTE = 32;

  /** A body this small is never refused, so large ones cannot shut out ordinary traffic. */
  private static final int SMALL_BODY_BYTES = 16 * 1024;

  private static final ThreadLocal<@Nullable Share> SHARE = new ThreadLocal<>();

  /** What the request on one thread holds. */
  private static final class Share {
    final Semaphore room;
    int bytes;

    Share(Semaphore room) {
      this.room = room;
    }
  }

  private final int waiting;
  private final Semaphore room;

  public Workers(int threads, int waiting, int bodyBytes) {
    super(
        threads,
        threads,
        1,
        TimeUnit.MINUTES,
        new ArrayBlockingQueue<>(waiting + RACERS),
        new Daemons("varve-request"),
        (task, workers) -> {
          throw overloaded();
        });
    this.waiting = waiting;
    room = new Semaphore(bodyBytes);
    allowCoreThreadTimeOut(true);
  }

  static Workers forThisHeap() {
    long share = Runtime.getRuntime().maxMemory() / HEAP_PER_BODY_BYTE;
    return new Workers(
        THREADS, WAITING, (int) Math.min(Math.max(share, Limits.REQUEST_BYTES), Integer.MAX_VALUE));
  }

  /** Throws {@code exhausted} if the line is full. A server asks before it hands a request over. */
  public void requireRoom() {
    if (getQueue().size() >= waiting) {
      throw overloaded();
    }
  }

  /**
   * Says that the request on this thread holds a body of this many bytes so far. They are given
   * back when it ends.
   */
  public static void hold(long bodyBytes) {
    Share share = SHARE.get();
    int more = (int) Math.min(bodyBytes, Limits.REQUEST_BYTES) - (share == null ? 0 : share.bytes);
    if (share != null && bodyBytes > SMALL_BODY_BYTES && more > 0) {
      if (!share.room.tryAcquire(more)) {
        throw overloaded();
      }
      share.bytes += more;
    }
  }

  @Override
  protected void beforeExecute(Thread thread, Runnable task) {
    SHARE.set(new Share(room));
  }

  @Override
  protected void afterExecute(Runnable task, @Nullable Throwable failure) {
    room.release(requireNonNull(SHARE.get()).bytes);
    SHARE.remove();
  }

  private static VarveException overloaded() {
    return Errors.busy("accept the request", "the service has more work than it can queue");
  }
}
