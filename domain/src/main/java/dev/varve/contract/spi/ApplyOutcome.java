package dev.varve.contract.spi;

/** What applying migrations did with one file. */
public enum ApplyOutcome {
  APPLIED,
  /** Applied, but not as one transaction. */
  APPLIED_IN_STEPS,
  /** Recorded without being run. */
  MARKED
}
