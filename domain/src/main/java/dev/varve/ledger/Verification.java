package dev.varve.ledger;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** What checking a ledger found. */
public interface Verification {
  /** How many entries were found sound. */
  long verified();

  /** The first entry that is missing or was changed; empty if the ledger is intact. */
  OptionalLong firstBadSeq();

  /** What is wrong with that entry; null if the ledger is intact. */
  @Nullable String problem();

  default boolean intact() {
    return problem() == null;
  }
}
