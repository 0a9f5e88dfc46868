package dev.varve.ledger;

import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The result of verifying a ledger, an export or a proof: how many entries passed, the first
 * problem if any, and warnings.
 */
public interface Verification {
  /** How many entries passed verification. */
  long verified();

  /** How many entries before those have expired, as an entry of the ledger records. */
  long expired();

  /**
   * The first entry that is missing or may have been changed. Empty if all is intact, or if the
   * fault cannot be traced to an entry.
   */
  OptionalLong firstBadSeq();

  /** What is wrong; null if all is intact. */
  @Nullable String problem();

  /**
   * Warnings that do not fail the verification, such as entries that the checkpoint does not cover.
   */
  List<String> warnings();

  default boolean intact() {
    return problem() == null;
  }
}
