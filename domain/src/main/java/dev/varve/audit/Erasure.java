package dev.varve.audit;

import java.util.List;
import java.util.OptionalLong;

/** What erasing a row removed. */
public interface Erasure {
  /**
   * The last ledger entry that records the erasure; empty if it found nothing, or only {@link
   * #idempotentResults}, which the ledger does not record.
   */
  OptionalLong seq();

  /** Whether the row itself existed, and not only its traces. */
  boolean rowExisted();

  long versions();

  long parkedEvents();

  long idempotentResults();

  /** Where the row may remain, out of the erasure's reach. For people. */
  List<String> warnings();
}
