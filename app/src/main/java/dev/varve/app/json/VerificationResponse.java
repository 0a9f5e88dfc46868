package dev.varve.app.json;

import dev.varve.ledger.Verification;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of verifying a ledger.
 *
 * @param intact whether no problem was found
 * @param verified how many entries were verified
 * @param expired how many entries retention has removed
 * @param firstBadSeq the first entry that failed, if one is known
 * @param problem what is wrong; null if the ledger is intact
 * @param warnings what deserves attention but is not a failure
 */
@Schema(name = "Verification")
public record VerificationResponse(
    boolean intact,
    long verified,
    long expired,
    @Nullable Long firstBadSeq,
    @Nullable String problem,
    List<String> warnings) {
  public static VerificationResponse of(Verification result) {
    return new VerificationResponse(
        result.intact(),
        result.verified(),
        result.expired(),
        JsonValues.orNull(result.firstBadSeq()),
        result.problem(),
        result.warnings());
  }
}
