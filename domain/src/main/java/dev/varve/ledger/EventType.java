package dev.varve.ledger;

/** The closed list of what a ledger entry can record. A later release may add to it. */
public enum EventType {
  TENANT_CREATED,
  TENANT_SETTINGS_CHANGED,
  /** A tenant was deleted. Only in the admin ledger. */
  TENANT_DELETED,
  /** Retention removed the oldest entries. */
  LEDGER_EXPIRED,
  /** In the admin ledger: the store has a new key for checkpoints. */
  LEDGER_KEY_ADDED,
  /** In the admin ledger: a schema is about to be declared in some tenants. */
  FLEET_CHANGE_STARTED,
  TABLE_CREATED,
  TABLE_CHANGED,
  /** The same schema was declared with a higher version. */
  TABLE_VERSION_RAISED,
  /** A stale schema was declared, and the tenant now serves the clients that were built for it. */
  CLIENT_SCHEMA_STATED,
  /** A backfill checked and indexed every existing row, so the schema change is complete. */
  BACKFILL_COMPLETED,
  /** A backfill failed on an existing row, so the schema change was rolled back. */
  TABLE_CHANGE_TAKEN_BACK,
  TABLE_DROPPED,
  HISTORY_PRUNED,
  /** An import found that a table's row-level security differs from what was recorded. */
  POLICIES_RECORDED,
  RULE_KEY_TRUSTED,
  RULE_KEY_DISTRUSTED,
  /** A set of telemetry rules became the active one. */
  RULE_SET_LOADED,
  /**
   * A set of telemetry rules was stored, but not activated, because a recorded re-evaluation used
   * it.
   */
  RULE_SET_TRIED,
  /** A reading entered the telemetry buffer, and was evaluated. */
  VERDICT_RECORDED,
  /** A reading was re-evaluated. The first verdict remains in effect. */
  VERDICT_REPLAYED,
  /** One day's readings were removed from the telemetry buffer. */
  BUFFER_PARTITION_DROPPED,
  /** Events arrived, and were applied or parked. */
  EVENTS_RECEIVED,
  /** Parked events were applied. */
  EVENTS_REPLAYED,
  /** Parked events have outlived their time to live. They stay parked. */
  EVENTS_EXPIRED,
  /** Parked events were discarded on request. */
  EVENTS_DISCARDED,
  /** One request put or deleted rows. */
  ROWS_WRITTEN,
  /** A row was erased, with its versions and other traces. */
  ROW_ERASED,
  /** In the admin ledger: a rollout was paused. */
  FLEET_CHANGE_PAUSED,
  /** In the admin ledger: a rollout was resumed. */
  FLEET_CHANGE_RESUMED,
  /** In the admin ledger: new tenants get a later schema of a table. */
  NEW_TENANT_TABLE_CHANGED,
  /** In the admin ledger: new tenants no longer get a table. */
  NEW_TENANT_TABLE_REMOVED
}
