package dev.varve.audit;

import dev.varve.records.Row;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One change to a row: who made it, when, and from what. */
public interface RowVersion {
  /** The ledger entry that records it. */
  long seq();

  Instant at();

  String actor();

  /** The end user for whom the actor said that it acted, or null. Nothing checked the claim. */
  @Nullable String onBehalfOf();

  ChangeType type();

  /** The table's generation at the time. */
  long generation();

  /** The row as it was written, in the columns of that generation; empty for a delete. */
  Optional<Row> row();

  /**
   * The columns that the change gave other values, with the values that they had before. For a
   * delete, that is the whole row. It has no columns for an insert, or if the previous version has
   * expired.
   */
  Row before();
}
