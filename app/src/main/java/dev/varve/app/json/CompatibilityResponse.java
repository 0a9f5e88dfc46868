package dev.varve.app.json;

import dev.varve.catalog.Compatibility;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;

/**
 * Whether a client that knows a given fingerprint can use the table as it is now.
 *
 * @param status how the client's schema relates to the current one
 * @param canRead whether the client may read rows
 * @param canWrite whether the client may write rows
 * @param reasons why it may not
 */
@Schema(name = "Compatibility")
public record CompatibilityResponse(
    @Schema(
            type = "string",
            allowableValues = {"current", "compatible", "incompatible", "unknown"})
        String status,
    boolean canRead,
    boolean canWrite,
    List<String> reasons) {
  public static CompatibilityResponse of(Compatibility answer) {
    return new CompatibilityResponse(
        JsonValues.word(answer.status()), answer.canRead(), answer.canWrite(), answer.reasons());
  }
}
