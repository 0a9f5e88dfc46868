package dev.varve.tenancy;

/** How much data a tenant stores. Every write keeps the counts exact. */
public interface Usage {
  /**
   * The stored size of its rows, readings and parked events, with their keys. It is the same on
   * every backend. Indexes, history and the ledger are not in it.
   */
  long storedBytes();

  long tables();

  long rows();

  /** The number of readings in its telemetry buffer. */
  long readings();

  /** The number of parked events, including expired ones. */
  long pendingEvents();
}
