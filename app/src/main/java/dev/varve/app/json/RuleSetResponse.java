package dev.varve.app.json;

import dev.varve.telemetry.RuleSetInfo;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A rule set that a tenant has loaded.
 *
 * @param version the version that the rule file declares
 * @param hash the hash of the rule file
 * @param rules how many rules it has
 * @param signedBy the id of the key that signed it; null if it is unsigned
 * @param loadedAt when it was loaded
 * @param active whether it judges new readings
 */
@Schema(name = "RuleSet")
public record RuleSetResponse(
    String version,
    String hash,
    int rules,
    @Nullable String signedBy,
    Instant loadedAt,
    boolean active) {
  public static RuleSetResponse of(RuleSetInfo info) {
    return new RuleSetResponse(
        info.version(),
        info.hash(),
        info.ruleCount(),
        info.signedBy(),
        info.loadedAt(),
        info.active());
  }
}
