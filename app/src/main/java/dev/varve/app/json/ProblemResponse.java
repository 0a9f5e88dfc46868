package dev.varve.app.json;

import dev.varve.error.VarveException;
import dev.varve.error.spi.OptionSpelling;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Map;

/**
 * An error, as RFC 9457 problem details. Tell problems apart by code.
 *
 * @param title the reason phrase of the HTTP status
 * @param status the HTTP status
 * @param code the kind of error
 * @param detail what failed, why, and what to do
 * @param context what the error is about, such as the table or the column
 * @param requestId identifies the request in the server's log
 */
@Schema(name = "Problem")
public record ProblemResponse(
    String title,
    int status,
    @Schema(
            type = "string",
            allowableValues = {
              "invalid_argument",
              "unauthenticated",
              "permission_denied",
              "not_found",
              "already_exists",
              "conflict",
              "incompatible_schema",
              "too_large",
              "exhausted",
              "unavailable",
              "corrupt",
              "outcome_unknown",
              "deadline_exceeded",
              "internal"
            })
        String code,
    String detail,
    Map<String, String> context,
    String requestId) {
  public static ProblemResponse of(
      VarveException failure, int status, String title, String requestId) {
    return new ProblemResponse(
        title,
        status,
        failure.code().wireName(),
        OptionSpelling.WIRE.messageOf(failure),
        failure.context(),
        requestId);
  }
}
