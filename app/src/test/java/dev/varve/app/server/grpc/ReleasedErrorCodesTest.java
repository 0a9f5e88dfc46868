package dev.varve.app.server.grpc;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.rpc.ErrorInfo;
import dev.varve.app.json.HttpStatusCodes;
import dev.varve.client.spi.ErrorWire;
import dev.varve.client.spi.GrpcHeaders;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What clients in other languages read and the Java client does not. The expected values are those
 * of the release's docs, and cover the errors that no transcript provokes.
 */
class ReleasedErrorCodesTest {
  @ParameterizedTest
  @CsvSource({
    "invalid_argument, 400, INVALID_ARGUMENT",
    "unauthenticated, 401, UNAUTHENTICATED",
    "permission_denied, 403, PERMISSION_DENIED",
    "not_found, 404, NOT_FOUND",
    "already_exists, 409, ALREADY_EXISTS",
    "conflict, 409, ABORTED",
    "incompatible_schema, 409, FAILED_PRECONDITION",
    "too_large, 413, INVALID_ARGUMENT",
    "exhausted, 429, RESOURCE_EXHAUSTED",
    "corrupt, 500, DATA_LOSS",
    "internal, 500, INTERNAL",
    "outcome_unknown, 500, UNKNOWN",
    "unavailable, 503, UNAVAILABLE",
    "deadline_exceeded, 504, DEADLINE_EXCEEDED"
  })
  void eachCodeKeepsItsHttpStatusAndItsGrpcForm(String name, int http, Status.Code grpc)
      throws Exception {
    ErrorCode code = ErrorCode.valueOf(name.toUpperCase(Locale.ROOT));
    StatusRuntimeException sent =
        ErrorWire.write(new VarveException(code, "Cannot.").with("table", "notes"));
    ErrorInfo info = StatusProto.fromThrowable(sent).getDetails(0).unpack(ErrorInfo.class);

    assertThat(HttpStatusCodes.httpStatus(code)).isEqualTo(http);
    assertThat(sent.getStatus().getCode()).isEqualTo(grpc);
    assertThat(
            sent.getTrailers().get(Metadata.Key.of("varve-code", Metadata.ASCII_STRING_MARSHALLER)))
        .isEqualTo(name);
    assertThat(info.getReason()).isEqualTo(name);
    assertThat(info.getMetadataMap()).isEqualTo(Map.of("table", "notes"));
  }

  @Test
  void grpcMetadataKeepsItsNames() {
    assertThat(
            Stream.of(
                    GrpcHeaders.AUTHORIZATION,
                    GrpcHeaders.TENANT,
                    GrpcHeaders.ADMIN,
                    GrpcHeaders.REQUEST_ID,
                    GrpcHeaders.IDEMPOTENCY_KEY,
                    GrpcHeaders.IDEMPOTENCY_KEY_BYTES)
                .map(Metadata.Key::name))
        .containsExactly(
            "authorization",
            "varve-tenant",
            "varve-admin",
            "x-request-id",
            "idempotency-key",
            "idempotency-key-bin");
  }
}
