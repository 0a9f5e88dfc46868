package dev.varve.app.json;

import dev.varve.ledger.Checkpoint;
import io.swagger.v3.oas.annotations.media.Schema;

/**
 * A signed statement of a ledger's size and Merkle root.
 *
 * @param origin names the ledger
 * @param size how many entries the checkpoint covers
 * @param root the Merkle root, in base64
 * @param checkpoint the signed text, to keep and verify against later
 */
@Schema(name = "Checkpoint")
public record CheckpointResponse(String origin, long size, String root, String checkpoint) {
  public static CheckpointResponse of(Checkpoint checkpoint) {
    return new CheckpointResponse(
        checkpoint.origin(),
        checkpoint.size(),
        JsonValues.base64(checkpoint.root()),
        checkpoint.toString());
  }
}
