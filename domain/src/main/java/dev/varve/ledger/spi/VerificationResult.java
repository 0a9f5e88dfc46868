package dev.varve.ledger.spi;

import dev.varve.ledger.Verification;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A {@link Verification} as a value. */
public record VerificationResult(
    long verified,
    long expired,
    OptionalLong firstBadSeq,
    @Nullable String problem,
    List<String> warnings)
    implements Verification {
  /** A fault that cannot be traced to an entry, so that no entry counts as verified. */
  public static VerificationResult broken(String problem) {
    return new VerificationResult(0, 0, OptionalLong.empty(), problem, List.of());
  }
}
