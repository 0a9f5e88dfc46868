package dev.varve.ledger.internal;

/**
 * Compares one kind of a tenant's stored state, such as its rows or its settings, with what the
 * ledger records. An instance serves one {@link LedgerWindow}.
 */
public interface LedgerComparison {
  /** Receives each entry of the window, oldest first. */
  void take(RecordedChange change);

  /** Reads the stored state, and reports where it differs from the entries. */
  void compare(IntegrityCheck.CheckReporter report);
}
