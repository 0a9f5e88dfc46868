package dev.varve.client.internal;

import dev.varve.client.spi.ErrorWire;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ports.Time;
import io.grpc.Attributes;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptors;
import io.grpc.ClientStreamTracer;
import io.grpc.Deadline;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.MetadataUtils;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one gRPC call, and retries transient failures when that cannot apply a write twice. If an
 * attempt may have been committed and no retry settles it, the call fails as {@code
 * outcome_unknown}.
 */
final class RetriedCall<Q, R> {
  /** What the request does to the store when it arrives more than once. */
  enum Effect {
    NONE,
    ONCE,
    EACH_TIME
  }

  /** The pauses between attempts add up to about five seconds. */
  private static final int ATTEMPTS = 8;

  private static final Duration FIRST_PAUSE = Duration.ofMillis(50);

  private final ServiceConnection connection;
  private final MethodDescriptor<Q, R> method;
  private final Q request;
  private final Effect effect;
  private final @Nullable Deadline deadline;

  /** Whether this attempt has left the process. */
  private volatile boolean sent;

  /** Whether some attempt may have been committed. */
  private boolean inDoubt;

  /**
   * The server's report that an attempt was partly applied. It takes precedence over a later
   * attempt's error.
   */
  private @Nullable VarveException partlyApplied;

  private int attempts = ATTEMPTS;

  private @Nullable Consumer<R> messageConsumer;

  /** Whether the consumer has received a streamed message, which a retry would deliver again. */
  private boolean messageDelivered;

  RetriedCall(
      ServiceConnection connection,
      MethodDescriptor<Q, R> method,
      Q request,
      Effect effect,
      boolean noDeadline) {
    this.connection = connection;
    this.method = method;
    this.request = request;
    this.effect = effect;
    this.deadline =
        noDeadline
            ? null
            : Deadline.after(connection.url().timeout().toSeconds(), TimeUnit.SECONDS);
  }

  /** Hands a stream's messages over as they come, and keeps only the last. */
  RetriedCall<Q, R> streamingTo(Consumer<R> each) {
    messageConsumer = each;
    return this;
  }

  /** Retries only once, for a health check that wants the current state. */
  RetriedCall<Q, R> withOneRetry() {
    attempts = 2;
    return this;
  }

  List<R> run(Supplier<Metadata> headers) {
    for (int attempt = 1; ; attempt++) {
      VarveException failure;
      try {
        return send(headers.get());
      } catch (StatusRuntimeException reply) {
        Optional<VarveException> serviceError = ErrorWire.read(reply);
        failure = serviceError.orElseGet(() -> TransportErrors.explain(connection, method, reply));
        inDoubt |=
            serviceError.isPresent()
                ? failure.code() == ErrorCode.OUTCOME_UNKNOWN
                : mayHaveRun(reply);
      } catch (RuntimeException noToken) {
        throw inDoubt ? unknown(noToken, "no token for another try") : noToken;
      }
      partlyApplied = failure.context().containsKey(Errors.STOPPED_BY) ? failure : partlyApplied;
      if (attempt == attempts || !mayRetry(failure)) {
        if (partlyApplied != null) {
          throw partlyApplied;
        }
        throw inDoubt && !settles(failure) ? unknown(failure, failure.code().wireName()) : failure;
      }
      pause(attempt);
    }
  }

  private List<R> send(Metadata headers) {
    sent = false;
    Channel channel =
        ClientInterceptors.intercept(
            connection.channel(), MetadataUtils.newAttachHeadersInterceptor(headers));
    CallOptions options =
        CallOptions.DEFAULT.withDeadline(deadline).withStreamTracerFactory(new SendTracer());
    if (method.getType().serverSendsOneMessage()) {
      return List.of(ClientCalls.blockingUnaryCall(channel, method, options, request));
    }
    List<R> replies = new ArrayList<>();
    ClientCall<Q, R> call = channel.newCall(method, options);
    try {
      for (Iterator<R> rest = ClientCalls.blockingServerStreamingCall(call, request);
          rest.hasNext(); ) {
        R reply = rest.next();
        if (messageConsumer != null) {
          messageDelivered = true;
          messageConsumer.accept(reply);
          replies.clear();
        }
        replies.add(reply);
      }
    } finally {
      call.cancel("the reader has stopped", null); // nothing, if the stream has ended
    }
    return replies;
  }

  private boolean mayHaveRun(StatusRuntimeException reply) {
    return effect != Effect.NONE
        && sent
        && reply.getStatus().getCode() != Status.Code.UNIMPLEMENTED;
  }

  private boolean mayRetry(VarveException failure) {
    String code = failure.context().getOrDefault(Errors.STOPPED_BY, failure.code().wireName());
    boolean isTransient =
        code.equals(ErrorCode.UNAVAILABLE.wireName())
            || code.equals(ErrorCode.OUTCOME_UNKNOWN.wireName());
    return isTransient
        && !messageDelivered
        && !(inDoubt && effect == Effect.EACH_TIME)
        && !connection.channel().isShutdown()
        && !Thread.currentThread().isInterrupted();
  }

  /**
   * Whether this failure also settles earlier attempts. The domain looks up the idempotency key
   * before it returns one of these errors.
   */
  private static boolean settles(VarveException failure) {
    return switch (failure.code()) {
      case INVALID_ARGUMENT,
          NOT_FOUND,
          ALREADY_EXISTS,
          CONFLICT,
          INCOMPATIBLE_SCHEMA,
          TOO_LARGE,
          OUTCOME_UNKNOWN ->
          true;
      default -> false;
    };
  }

  private void pause(int attempt) {
    long longest = FIRST_PAUSE.toNanos() << (attempt - 1);
    Time.system()
        .pause(Duration.ofNanos(ThreadLocalRandom.current().nextLong(longest / 2, longest)));
    // The channel's own back-off would outlast these pauses, and fail attempts without trying.
    connection.channel().resetConnectBackoff();
  }

  private VarveException unknown(RuntimeException last, String why) {
    return new VarveException(
        ErrorCode.OUTCOME_UNKNOWN,
        "Cannot tell whether the write was committed: it was sent to "
            + connection.url()
            + ", and no answer came ("
            + why
            + "). Repeat it under an idempotency key of your own, or if it is safe to apply twice.",
        last);
  }

  /** Notes when a request goes on the wire. One that never did cannot have been applied. */
  private final class SendTracer extends ClientStreamTracer.Factory {
    @Override
    public ClientStreamTracer newClientStreamTracer(
        ClientStreamTracer.StreamInfo info, Metadata headers) {
      return new ClientStreamTracer() {
        @Override
        public void streamCreated(Attributes transport, Metadata sentHeaders) {
          sent = true;
        }
      };
    }
  }
}
