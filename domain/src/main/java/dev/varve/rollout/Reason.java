package dev.varve.rollout;

/** Why an event was parked or rejected, or a warning about one that was applied. */
public interface Reason {
  /** A later release may add to these. */
  enum Kind {
    MISSING_TABLE,
    MISSING_COLUMN,
    TYPE_MISMATCH,
    /** A column needs a value, and neither the event, the row nor a default has one. */
    REQUIRED_COLUMN,
    /** An earlier event for the same row is parked. */
    WAITING,
    /** It fits the schema, and the table refused it: a unique index, say. */
    CONSTRAINT,
    /** A warning: the sender's table has another hash. */
    SCHEMA_DRIFT,
    /** A warning: a value went to the column's new name. */
    RENAMED_COLUMN,
    /** A warning: a value was left out, since its column was dropped here. */
    DROPPED_COLUMN,
    MALFORMED,
    /** It has no version, and {@code require_version_in_events} is set. */
    MISSING_VERSION,
    /** A warning: the change feed's source erased a row or dropped a table. */
    REMOVED_AT_SOURCE,
    /** On a node: the write crosses a table rebuild that may have converted its values. */
    CONVERSION
  }

  Kind kind();

  /** For people. */
  String detail();

  /** The kind in lower case, a colon, and the detail. */
  @Override
  String toString();
}
