package dev.varve.ledger;

/** The closed list of what a ledger entry can record. A later release may add to it. */
public enum EventType {
  TENANT_CREATED,
  TENANT_SETTINGS_CHANGED,
  TABLE_CREATED,
  TABLE_CHANGED,
  /** The same schema was declared with a higher version. */
  TABLE_VERSION_RAISED,
  /** Every old row was checked and indexed for a change, which now stands. */
  BACKFILL_COMPLETED,
  /** An old row stood in the way of a change, so the table returned to the schema before it. */
  TABLE_CHANGE_TAKEN_BACK,
  TABLE_DROPPED,
  HISTORY_PRUNED,
  /** One request put or deleted rows. */
  ROWS_WRITTEN
}
