package dev.varve.app.server.http;

import dev.varve.error.spi.Errors;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;

/**
 * Receives an HTTP request's body in pieces, and enforces a minimum transfer rate. A worker thread
 * blocks on each upload, so only a limited number of slow uploads may run at once.
 */
final class RequestBodyReceiver implements Subscriber<byte[]>, AutoCloseable {
  /**
   * How fast a body must come. It starts with {@code slowAfter} or {@code grace} in hand, and gains
   * a second for each 64 KiB.
   *
   * @param slowPlaces one is held by each that has used up {@code slowAfter}
   */
  record Pace(Duration slowAfter, Duration grace, Semaphore slowPlaces) {
    static final Pace USUAL =
        new Pace(Duration.ofSeconds(1), Duration.ofSeconds(10), new Semaphore(32));
  }

  private static final long NANOS_PER_BYTE = Duration.ofSeconds(1).toNanos() / (64 * 1024);
  private static final Object END = new Object();

  private final Pace pace;
  private final BlockingQueue<Object> signals = new LinkedBlockingQueue<>();
  private final CompletableFuture<Subscription> subscription = new CompletableFuture<>();
  private long due = System.nanoTime();
  private boolean slow;

  RequestBodyReceiver(Publisher<byte[]> body, Pace pace) {
    this.pace = pace;
    body.subscribe(this);
  }

  /** The next piece, or null at the end. */
  @SuppressWarnings("FutureReturnValueIgnored") // a subscription's methods do not throw
  byte @Nullable [] next() throws IOException {
    subscription.thenAccept(pieces -> pieces.request(1));
    Object signal = slow ? null : await(pace.slowAfter());
    if (signal == null) {
      slow = slow || pace.slowPlaces().tryAcquire();
      if (!slow) {
        throw Errors.busy(
            "read the body", "it is slow, and the service waits for too many slow ones");
      }
      signal = await(pace.grace());
    }
    if (signal instanceof byte[] piece) {
      due += piece.length * NANOS_PER_BYTE;
      return piece;
    } else if (signal instanceof Throwable failure) {
      throw new IOException(failure);
    } else if (signal == null) {
      throw Errors.invalid(
          "read the body",
          "it is over " + pace.grace().toSeconds() + " seconds behind a pace of 64 KiB a second",
          "Send it faster, or in smaller requests");
    }
    return null;
  }

  private @Nullable Object await(Duration allowance) throws IOException {
    try {
      return signals.poll(due + allowance.toNanos() - System.nanoTime(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException(e);
    }
  }

  @Override
  public void onSubscribe(Subscription pieces) {
    subscription.complete(pieces);
  }

  @Override
  public void onNext(byte[] piece) {
    signals.add(piece);
  }

  @Override
  public void onError(Throwable failure) {
    signals.add(failure);
  }

  @Override
  public void onComplete() {
    signals.add(END);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // as above
  public void close() {
    subscription.thenAccept(Subscription::cancel);
    if (slow) {
      pace.slowPlaces().release();
    }
  }
}
