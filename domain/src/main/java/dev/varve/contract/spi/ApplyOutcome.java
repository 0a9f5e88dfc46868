package dev.varve.contract.spi;

/**
 * Whether a migration was applied in one transaction, applied in steps, or only marked as applied.
 */
public enum ApplyOutcome {
  APPLIED,
  /** Applied, but not as one transaction. */
  APPLIED_IN_STEPS,
  /** Recorded without being run. */
  MARKED
}
