package dev.varve.app.json;

import static com.fasterxml.jackson.annotation.JsonInclude.Include.NON_NULL;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.varve.encoding.Json;
import dev.varve.ledger.Proof;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A Merkle proof that a ledger includes an entry or a row, or extends an earlier state of itself.
 *
 * @param type what is proved
 * @param row what the entry wrote: its table, key, values and salt; only in a proof of a row
 * @param entry the included entry; only in an inclusion proof
 * @param sinceSize the earlier size; only in a consistency proof
 * @param treeSize the size of the ledger that the proof is for
 * @param hashes the proof's hashes, in base64
 * @param checkpoint the signed checkpoint at that size
 */
@Schema(name = "Proof")
public record ProofResponse(
    @Schema(
            type = "string",
            allowableValues = {"inclusion", "consistency", "row"})
        String type,
    @JsonInclude(NON_NULL) @Schema(type = "object") @Nullable Json row,
    @JsonInclude(NON_NULL) @Nullable LedgerEntryResponse entry,
    @JsonInclude(NON_NULL) @Nullable Long sinceSize,
    long treeSize,
    List<String> hashes,
    String checkpoint) {
  public static ProofResponse of(Proof proof) {
    return new ProofResponse(
        proof.row().isPresent() ? "row" : proof.entry().isPresent() ? "inclusion" : "consistency",
        proof.row().orElse(null),
        proof.entry().map(LedgerEntryResponse::of).orElse(null),
        JsonValues.orNull(proof.sinceSize()),
        proof.checkpoint().size(),
        proof.hashes(),
        proof.checkpoint().toString());
  }
}
