package dev.varve.app.json;

import dev.varve.ledger.LedgerKey;
import io.swagger.v3.oas.annotations.media.Schema;

/**
 * A public key that verifies a ledger's checkpoints.
 *
 * @param keyId the key's id
 * @param publicKey the key as one line of text
 */
@Schema(name = "LedgerKey")
public record LedgerKeyResponse(String keyId, String publicKey) {
  public static LedgerKeyResponse of(LedgerKey key) {
    return new LedgerKeyResponse(key.id(), key.toString());
  }
}
