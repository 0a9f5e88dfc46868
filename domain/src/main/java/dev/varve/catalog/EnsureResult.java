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
    /**
     * The schema is older than the table's, so the table was not changed. The tenant now knows the
     * schema, and serves clients that are pinned to it as far as their columns allow.
     */
    STALE
  }

  Outcome outcome();

  /** The table afterwards. */
  TableInfo table();

  /** What was changed; empty unless the outcome is {@link Outcome#CHANGED}. */
  List<SchemaChange> changes();

  /**
   * Sentences for people, which an application should log: each part of the schema that Varve
   * records but does not enforce, and each sign that a schema with no version has undone an
   * upgrade.
   */
  List<String> warnings();
}
