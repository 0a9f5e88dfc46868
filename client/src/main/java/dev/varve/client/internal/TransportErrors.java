package dev.varve.client.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.net.ConnectException;
import java.util.Objects;
import javax.net.ssl.SSLHandshakeException;

/**
 * Translates a gRPC failure that carries no Varve error, such as a timeout or a refused connection,
 * into a {@link VarveException}.
 */
final class TransportErrors {
  private TransportErrors() {}

  static VarveException explain(
      ServiceConnection connection, MethodDescriptor<?, ?> method, StatusRuntimeException reply) {
    VarveException failure =
        explain(
            connection,
            "call " + method.getBareMethodName() + " at " + connection.url(),
            reply.getStatus());
    failure.addSuppressed(reply);
    return failure;
  }

  private static VarveException explain(ServiceConnection connection, String what, Status status) {
    if (Thread.currentThread().isInterrupted()) {
      return Errors.cannot(
          ErrorCode.DEADLINE_EXCEEDED, what, "the wait was interrupted", "Try again");
    } else if (connection.channel().isShutdown()) {
      return Errors.cannot(ErrorCode.UNAVAILABLE, what, "this client is closed", "Open it again");
    }
    return switch (status.getCode()) {
      case DEADLINE_EXCEEDED ->
          Errors.cannot(
              ErrorCode.DEADLINE_EXCEEDED,
              what,
              "no answer came in time",
              "Try again, or raise timeout= in the URL");
      case UNIMPLEMENTED ->
          Errors.invalid(
              what,
              "the server does not have that call",
              "Give the gRPC port of a Varve service that is as new as this client");
      default ->
          Errors.cannot(
              ErrorCode.UNAVAILABLE,
              "reach the service " + connection.url(),
              reason(status),
              "Check that it runs, that this is its gRPC port, and whether it speaks TLS (grpcs://)");
    };
  }

  private static String reason(Status status) {
    Throwable cause = status.getCause();
    if (cause instanceof ConnectException) {
      return "nothing takes connections there";
    } else if (cause instanceof SSLHandshakeException) {
      return "the TLS handshake failed (for a private authority, add ca=FILE to the URL)";
    }
    String text =
        cause != null && cause.getMessage() != null ? cause.getMessage() : status.getDescription();
    String line =
        Objects.requireNonNullElse(text, status.getCode().name()).lines().findFirst().orElse("");
    return line.contains("was not SETTINGS") || line.contains("not an SSL/TLS record")
        ? "another protocol answers there"
        : line;
  }
}
