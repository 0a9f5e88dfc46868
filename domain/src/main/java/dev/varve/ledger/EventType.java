package dev.varve.ledger;

/** The closed list of what a ledger entry can record. A later release may add to it. */
public enum EventType {
  TENANT_CREATED,
  TABLE_CREATED,
  TABLE_CHANGED,
  /** The same schema was declared with a higher version. */
  TABLE_VERSION_RAISED,
  TABLE_DROPPED,
  HISTORY_PRUNED,
  /** One request put or deleted rows. */
  ROWS_WRITTEN
}
