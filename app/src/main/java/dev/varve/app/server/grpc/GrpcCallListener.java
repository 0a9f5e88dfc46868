package dev.varve.app.server.grpc;

import dev.varve.app.server.operations.RequestTrace;
import dev.varve.app.server.operations.ServiceMetrics;
import dev.varve.client.spi.ErrorWire;
import dev.varve.client.spi.GrpcHeaders;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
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
final class GrpcCallListener<R> extends ServerCall.Listener<byte[]> {
  private final ServerCall<byte[], R> call;
  private final RequestTrace trace;
  private final ServiceMetrics metrics;
  private final Runnable revalidation;
  private @Nullable Function<byte[], Iterator<R>> work;
  private byte @Nullable [] request;
  private @Nullable Iterator<R> replies;
  private boolean ended;

  /**
   * {@code revalidation} throws if the token is no longer valid, since a client can keep a call
   * open for as long as it likes.
   */
  GrpcCallListener(
      ServerCall<byte[], R> call,
      RequestTrace trace,
      ServiceMetrics metrics,
      Runnable revalidation) {
    this.revalidation = revalidation;
    this.call = call;
    this.trace = trace;
    this.metrics = metrics;
  }

  GrpcCallListener<R> admit(Supplier<Function<byte[], Iterator<R>>> admission) {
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
          revalidation.run();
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
              revalidation.run();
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
      trace.abandoned();
      end(Status.CANCELLED, new Metadata());
      return;
    }
    try {
      GrpcCallExecutor.requireWorker();
      action.run();
    } catch (RuntimeException thrown) {
      StatusRuntimeException reply =
          ErrorWire.write(
              trace.failed(
                  thrown instanceof InvalidValueException invalidValue
                      ? invalidValue.during("read the request")
                      : thrown));
      end(reply.getStatus(), Objects.requireNonNull(reply.getTrailers()));
    }
  }

  private void end(Status status, Metadata trailers) {
    ended = true;
    replies = null;
    trace.end(metrics, call.getMethodDescriptor().getFullMethodName());
    // gRPC itself ends a call whose caller has gone, and knows whether a deadline was the cause.
    if (status.getCode() != Status.Code.CANCELLED) {
      trailers.put(GrpcHeaders.REQUEST_ID, trace.id());
      call.close(status, trailers);
    }
  }
}
