package dev.varve.ledger;

import dev.varve.encoding.Json;
import dev.varve.ledger.internal.MerkleProof;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * An RFC 9162 proof with the signed checkpoint that it leads to, which {@link Auditor} checks with
 * no store. It shows either that an entry is in the ledger (inclusion), or that the ledger only
 * grew since it had some size (consistency). A row's proof is an inclusion proof with a {@link
 * #row}.
 */
public interface Proof {
  /** Reads what {@link #toJson} wrote, or throws {@code invalid_argument}. */
  static Proof parse(String json) {
    return MerkleProof.parse(json);
  }

  Checkpoint checkpoint();

  /** The entry of an inclusion proof; empty in a consistency proof. */
  Optional<LedgerEntry> entry();

  /**
   * What a row's proof shows that its entry wrote: an object with the {@code table}, the {@code
   * key}, the {@code values} (null for a deletion) and the {@code salt}. Empty in other proofs.
   */
  Optional<Json> row();

  /** The earlier size of a consistency proof; empty in an inclusion proof. */
  OptionalLong sinceSize();

  /** The proof's hashes in the RFC's order, in base64. */
  List<String> hashes();

  /** The whole proof as one line of JSON. */
  String toJson();
}
