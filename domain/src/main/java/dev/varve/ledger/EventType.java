package dev.varve.ledger;

/** The closed list of what a ledger entry can record. A later release may add to it. */
public enum EventType {
  TENANT_CREATED,
  TENANT_SETTINGS_CHANGED,
  /** In the operators' ledger. */
  TENANT_DELETED,
  /** Retention removed the oldest entries. */
  LEDGER_EXPIRED,
  /** In the operators' ledger: the store has a new key for checkpoints. */
  LEDGER_KEY_ADDED,
  /** In the operators' ledger: a schema is about to be declared in some tenants. */
  FLEET_CHANGE_STARTED,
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
  RULE_KEY_TRUSTED,
  RULE_KEY_DISTRUSTED,
  /** A rule set was put in force. */
  RULE_SET_LOADED,
  /** A rule set was kept, but not put in force, because a recorded replay used it. */
  RULE_SET_TRIED,
  /** A telemetry record entered the buffer, and was judged. */
  VERDICT_RECORDED,
  /** A replay judged a record again. The first verdict stands. */
  VERDICT_REPLAYED,
  /** Records of one day left the telemetry buffer. */
  BUFFER_PARTITION_DROPPED,
  /** Events arrived, and were applied or parked. */
  EVENTS_RECEIVED,
  /** Parked events were applied. */
  EVENTS_REPLAYED,
  /** Parked events have waited past their time. They stay parked. */
  EVENTS_EXPIRED,
  /** Somebody gave parked events up. */
  EVENTS_DISCARDED,
  /** One request put or deleted rows. */
  ROWS_WRITTEN
}
