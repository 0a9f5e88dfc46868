package dev.varve.records;

import java.util.List;
import java.util.OptionalLong;

/**
 * How many rows a {@link WriteBatch} wrote and deleted, and the sequence number of its ledger
 * entry.
 */
public interface WriteResult {
  /** How many rows were inserted, replaced or updated. */
  long written();

  /** How many rows there were to delete. */
  long deleted();

  /** The ledger entry that records it; empty if there was nothing to write. */
  OptionalLong seq();

  /**
   * The row that each update left, in the order of the updates. A repeat under an idempotency key
   * has none once one of them has been erased.
   */
  List<Row> updated();
}
