package dev.varve.catalog;

import dev.varve.schema.SchemaChange;
import java.util.List;

/**
 * Whether {@link Catalog#ensure} created or changed a table, or in a dry run would, with the schema
 * changes and the resulting table.
 */
public interface EnsureResult {
  /** The ways that a call can end without an error. */
  enum Outcome {
    CREATED,
    CHANGED,
    UNCHANGED,
    /** The schema's version is lower than the table's, so nothing was changed. */
    STALE
  }

  Outcome outcome();

  /** The table afterwards. */
  TableInfo table();

  /** What was changed; empty unless the outcome is {@link Outcome#CHANGED}. */
  List<SchemaChange> changes();
}
