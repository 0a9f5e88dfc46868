package dev.varve.ledger.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.spi.Bytes;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.Auditor;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.Proof;
import dev.varve.ledger.Verification;
import dev.varve.ledger.spi.VerificationResult;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Verifies a ledger's inclusion or consistency proof, without access to the store. */
public final class ProofVerifier {
  private ProofVerifier() {}

  /** See {@link Auditor#verifyProof}, which has checked the signatures. */
  public static Verification run(Proof proof, @Nullable Checkpoint held) {
    Checkpoint own = proof.checkpoint();
    if (held != null && !held.origin().equals(own.origin())) {
      return VerificationResult.broken(
          "the checkpoint is that of another ledger, " + Errors.quote(held.origin()));
    }
    Optional<RowClaim> row = proof.row().map(json -> RowClaim.parse(requireNonNull(json.toTree())));
    if (row.isPresent() && !row.get().isIn(proof.entry().orElseThrow())) {
      return VerificationResult.broken("the proof's row is not one that its entry wrote");
    }
    List<Bytes> hashes =
        proof.hashes().stream().map(MerkleHashing::fromBase64).map(MerkleHashing::bytes).toList();
    return proof.entry().isPresent()
        ? inclusion(proof.entry().get(), hashes, own, held == null ? own : held)
        : consistency(proof.sinceSize().orElseThrow(), hashes, own, held);
  }

  private static Verification inclusion(
      LedgerEntry entry, List<Bytes> hashes, Checkpoint own, Checkpoint held) {
    if (held.size() != own.size()) {
      throw Errors.invalid(
          "check the proof against this checkpoint",
          "its size is " + held.size() + ", and the proof's is " + own.size(),
          spelling ->
              "Ask for the proof with " + CallerOption.SIZE.in(spelling) + " " + held.size());
    }
    Bytes leaf = MerkleHashing.bytes(MerkleHashing.leaf(entry.bytes()));
    return MerkleHashing.verifyInclusion(
            held.size(), Bytes.wrap(held.root()), entry.seq() - 1, leaf, hashes)
        ? sound(1)
        : new VerificationResult(
            0,
            0,
            OptionalLong.of(entry.seq()),
            "the proof does not lead from entry " + entry.seq() + " to the checkpoint's root",
            List.of());
  }

  private static Verification consistency(
      long since, List<Bytes> hashes, Checkpoint own, @Nullable Checkpoint held) {
    if (held == null || held.size() != since) {
      throw Errors.invalid(
          "check the consistency proof",
          "it needs the earlier checkpoint, of size " + since,
          spelling -> "Give that with " + CallerOption.CHECKPOINT.in(spelling));
    }
    return MerkleHashing.verifyConsistency(
            since, Bytes.wrap(held.root()), own.size(), Bytes.wrap(own.root()), hashes)
        ? sound(since)
        : VerificationResult.broken(
            "the proof does not show that the ledger only grew since it had size " + since);
  }

  private static Verification sound(long entries) {
    return new VerificationResult(entries, 0, OptionalLong.empty(), null, List.of());
  }
}
