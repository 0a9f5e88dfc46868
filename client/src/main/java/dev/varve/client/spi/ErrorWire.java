package dev.varve.client.spi;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.rpc.ErrorInfo;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.OptionSpelling;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Converts a {@link VarveException} to and from a gRPC status, with its code and context in a
 * {@code google.rpc.ErrorInfo}.
 */
public final class ErrorWire {
  private static final String DOMAIN = "varve";

  // Most clients drop a reply whose trailers pass 8 KiB. A description may triple when it is
  // escaped, and details grow by a third.
  private static final int DESCRIPTION_BYTES = 700;
  private static final int MESSAGE_BYTES = 2_500;
  private static final int CONTEXT_VALUE_BYTES = 260;

  private ErrorWire() {}

  public static Status.Code status(ErrorCode code) {
    return switch (code) {
      case INVALID_ARGUMENT, TOO_LARGE -> Status.Code.INVALID_ARGUMENT;
      case UNAUTHENTICATED -> Status.Code.UNAUTHENTICATED;
      case PERMISSION_DENIED -> Status.Code.PERMISSION_DENIED;
      case NOT_FOUND -> Status.Code.NOT_FOUND;
      case ALREADY_EXISTS -> Status.Code.ALREADY_EXISTS;
      case CONFLICT -> Status.Code.ABORTED;
      case INCOMPATIBLE_SCHEMA -> Status.Code.FAILED_PRECONDITION;
      case EXHAUSTED -> Status.Code.RESOURCE_EXHAUSTED;
      case UNAVAILABLE -> Status.Code.UNAVAILABLE;
      case CORRUPT -> Status.Code.DATA_LOSS;
      case OUTCOME_UNKNOWN -> Status.Code.UNKNOWN;
      case DEADLINE_EXCEEDED -> Status.Code.DEADLINE_EXCEEDED;
      case INTERNAL -> Status.Code.INTERNAL;
    };
  }

  public static StatusRuntimeException write(VarveException failure) {
    Status status = status(failure.code()).toStatus();
    ErrorInfo.Builder info =
        ErrorInfo.newBuilder().setDomain(DOMAIN).setReason(failure.code().wireName());
    failure
        .context()
        .forEach((name, value) -> info.putMetadata(name, cut(value, CONTEXT_VALUE_BYTES)));
    Metadata trailers = new Metadata();
    trailers.put(GrpcHeaders.ERROR_CODE, failure.code().wireName());
    String message = OptionSpelling.WIRE.messageOf(failure);
    com.google.rpc.Status details =
        com.google.rpc.Status.newBuilder()
            .setCode(status.getCode().value())
            .setMessage(cut(message, MESSAGE_BYTES))
            .addDetails(Any.pack(info.build()))
            .build();
    return status
        .withDescription(cut(message, DESCRIPTION_BYTES))
        .asRuntimeException(StatusProto.toStatusRuntimeException(details, trailers).getTrailers());
  }

  /** What the service said; empty if the status comes from the network or a proxy instead. */
  public static Optional<VarveException> read(StatusRuntimeException reply) {
    try {
      com.google.rpc.Status details = StatusProto.fromThrowable(reply);
      if (details == null || details.getDetailsCount() == 0) {
        return Optional.empty();
      }
      ErrorInfo info = details.getDetails(0).unpack(ErrorInfo.class);
      if (!info.getDomain().equals(DOMAIN)) {
        return Optional.empty();
      }
      return Optional.of(failure(info.getReason(), details.getMessage(), info.getMetadataMap()));
    } catch (InvalidProtocolBufferException | IllegalArgumentException foreign) {
      return Optional.empty();
    }
  }

  static VarveException failure(String wireName, String message, Map<String, String> context) {
    ErrorCode code =
        Stream.of(ErrorCode.values())
            .filter(known -> known.wireName().equals(wireName))
            .findFirst()
            .orElse(ErrorCode.INTERNAL);
    VarveException failure = OptionSpelling.fromWire(code, message);
    context.forEach(failure::with);
    return failure;
  }

  /** Leaves out the middle, since a message ends with what to do. */
  private static String cut(String text, int limit) {
    byte[] bytes = text.getBytes(UTF_8);
    if (bytes.length <= limit) {
      return text;
    }
    int tail = limit / 4;
    String start = new String(bytes, 0, limit - tail, UTF_8);
    String end = new String(bytes, bytes.length - tail, tail, UTF_8);
    return (start + " ... " + end).replace("\ufffd", "");
  }
}
