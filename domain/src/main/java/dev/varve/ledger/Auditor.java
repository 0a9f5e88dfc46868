package dev.varve.ledger;

import dev.varve.ledger.internal.LedgerExportVerifier;
import dev.varve.ledger.internal.ProofVerifier;
import dev.varve.ledger.spi.VerificationResult;
import java.io.Reader;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Checks checkpoints, exports and proofs against the public keys that it trusts. A fault in what is
 * checked is a result, not an exception.
 *
 * <pre>{@code
 * Auditor auditor = Auditor.trusting(List.of(LedgerKey.parse(keyText)));
 * Verification result = auditor.verifyExport(export, 1, Checkpoint.parse(note));
 * }</pre>
 */
public final class Auditor {
  private final List<LedgerKey> keys;

  private Auditor(List<LedgerKey> keys) {
    this.keys = keys;
  }

  /**
   * An auditor that trusts these keys. Obtain them through a channel that nobody who can edit the
   * store controls.
   */
  public static Auditor trusting(Collection<LedgerKey> keys) {
    return new Auditor(List.copyOf(keys));
  }

  /** Checks the checkpoint's signature, and then {@link Ledger#verify(Checkpoint)}. */
  public Verification verifyLedger(Ledger ledger, Checkpoint checkpoint) {
    return ifSigned(checkpoint, () -> ledger.verify(checkpoint));
  }

  /**
   * Checks what {@link Ledger#export} wrote, as a stream.
   *
   * @param from the entry that the export was asked to start at. Any that it lacks from there on
   *     must have expired.
   * @param checkpoint null to follow only the chain, which does not detect entries removed from the
   *     end
   * @throws dev.varve.error.VarveException {@code invalid_argument} if the input is not an export,
   *     or if the checkpoint is too old to vouch for where it starts
   */
  public Verification verifyExport(Reader export, long from, @Nullable Checkpoint checkpoint) {
    Supplier<Verification> check = () -> LedgerExportVerifier.run(export, from, checkpoint);
    return checkpoint == null ? check.get() : ifSigned(checkpoint, check);
  }

  /**
   * Checks a proof.
   *
   * @param held a checkpoint that the caller obtained independently. A consistency proof requires
   *     the checkpoint of its earlier size. For an inclusion proof it is optional, and the proof
   *     must lead to its root.
   * @throws dev.varve.error.VarveException {@code invalid_argument} if {@code held} has another
   *     size
   */
  public Verification verifyProof(Proof proof, @Nullable Checkpoint held) {
    Supplier<Verification> check =
        () -> ifSigned(proof.checkpoint(), () -> ProofVerifier.run(proof, held));
    return held == null ? check.get() : ifSigned(held, check);
  }

  private Verification ifSigned(Checkpoint checkpoint, Supplier<Verification> check) {
    return keys.stream().anyMatch(checkpoint::isSignedBy)
        ? check.get()
        : VerificationResult.broken("the checkpoint has no good signature by a trusted key");
  }
}
