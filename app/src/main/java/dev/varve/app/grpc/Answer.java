package dev.varve.app.grpc;

import dev.varve.app.serving.Exchange;
import dev.varve.app.serving.Metrics;
import dev.varve.client.internal.wire.ErrorWire;
import dev.varve.client.internal.wire.Headers;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Misfit;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Handles one gRPC call: authorizes it from its headers, runs its request, and sends replies as
 * fast as the client reads them. While the client is not reading, the call holds no thread and no
 * transaction.
 */
final class Answer<R> extends ServerCall.Listener<byte[]> {
  private final ServerCall<byte[], R> call;
  private final Exchange exchange;
  private final Metrics metrics;
  private final Runnable confirmation;
  private @Nullable Function<byte[], Iterator<R>> work;
  private byte @Nullable [] request;
  private @Nullable Iterator<R> replies;
  private boolean ended;

  /**
   * {@code revalidation} throws if the token is no longer valid, since a client can keep a call
   * open for as long as it likes.
   */
  Answer(ServerCall<byte[], R> call, Exchange exchange, Metrics metrics, Runnable confirmation) {
    this.confirmation = confirmation;
    this.call = call;
    this.exchange = exchange;
    this.metrics = metrics;
  }

  Answer<R> admit(Supplier<Function<byte[], Iterator<R>>> admission) {
    step(
        () -> {
          work = admission.get();
          call.request(1);
        });
    return this;
  }

  @Override
  public void onMessage(byte[] message) {
    request = message;
  }

  @Override
  public void onHalfClose() {
    step(
        () -> {
          if (request == null) {
            throw Errors.invalid("read the request", "the call has no message", "Send one");
          }
          confirmation.run();
          replies = Objects.requireNonNull(work).apply(request);
          request = null;
          call.sendHeaders(new Metadata());
        });
    onReady();
  }

  @Override
  public void onReady() {
    boolean single = call.getMethodDescriptor().getType().serverSendsOneMessage();
    for (Iterator<R> rest = replies; rest != null && (single || call.isReady()); rest = replies) {
      Iterator<R> next = rest;
      step(
          () -> {
            // A unary reply reports work that is already done, so it must not turn into a refusal.
            if (!single) {
              confirmation.run();
            }
            send(next);
          });
    }
  }

  private void send(Iterator<R> rest) {
    if (rest.hasNext()) {
      call.sendMessage(rest.next());
    } else {
      end(Status.OK, new Metadata());
    }
  }

  @Override
  public void onCancel() {
    step(() -> {});
  }

  /** A call that was cancelled, or whose deadline has passed, goes no further. */
  private void step(Runnable action) {
    if (ended) {
      return;
    }
    if (Context.current().isCancelled() || call.isCancelled()) {
      exchange.abandoned();
      end(Status.CANCELLED, new Metadata());
      return;
    }
    try {
      Line.requireWorker();
      action.run();
    } catch (RuntimeException thrown) {
      StatusRuntimeException reply =
          ErrorWire.write(
              exchange.failed(
                  thrown instanceof Misfit misfit ? misfit.during("read the request") : thrown));
      end(reply.getStatus(), Objects.requireNonNull(reply.getTrailers()));
    }
  }

  private void end(Status status, Metadata trailers) {
    ended = true;
    replies = null;
    exchange.end(metrics, call.getMethodDescriptor().getFullMethodName());
    // gRPC itself ends a call whose caller has gone, and knows whether a deadline was the cause.
    if (status.getCode() != Status.Code.CANCELLED) {
      trailers.put(Headers.REQUEST_ID, exchange.id());
      call.close(status, trailers);
    }
  }
}
