package dev.varve.tenancy;

/** What a tenant holds. Every write keeps it exact. */
public interface Usage {
  /**
   * The stored size of its rows, readings and parked events, with their keys. It is the same on
   * every backend. Indexes, history and the ledger are not in it.
   */
  long storedBytes();

  long tables();

  long rows();

  /** The records in its telemetry buffer. */
  long readings();

  /** The events that wait for a schema, expired ones among them. */
  long pendingEvents();
}
