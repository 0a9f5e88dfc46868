package dev.varve.app.json;

import dev.varve.telemetry.TrustedKey;
import io.swagger.v3.oas.annotations.media.Schema;

/**
 * A public key that verifies signed rule sets.
 *
 * @param keyId the key's id
 * @param publicKeyPem the key in PEM form
 */
@Schema(name = "RuleKey")
public record RuleKeyResponse(String keyId, String publicKeyPem) {
  public static RuleKeyResponse of(TrustedKey key) {
    return new RuleKeyResponse(key.id(), key.pem());
  }
}
