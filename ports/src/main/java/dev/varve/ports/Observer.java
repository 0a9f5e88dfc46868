package dev.varve.ports;

import java.time.Duration;

/**
 * Receives notifications of what an open store does, for metrics. Its methods are called on the
 * write path, from any thread, so they must be quick and must not throw. They are never given a
 * tenant's name.
 */
public interface Observer {
  Observer NONE = new Observer() {};

  /** What is counted. A later release may add to it. */
  enum Activity {
    /** An entry was appended to a ledger. The kind is its event type. */
    LEDGER_ENTRY,
    /**
     * The kind is {@code store} for a store transaction that was run again, and {@code request} for
     * a write that was refused because another came first.
     */
    CONFLICT,
    /** An existing row was checked and indexed for a schema change. The kind is empty. */
    BACKFILLED_ROW,
    /** A reading was evaluated against the telemetry rules. The kind is its verdict. */
    VERDICT,
    /** An event arrived or was replayed. The kind is its outcome. */
    EVENT
  }

  /** Reports one store transaction: how many requests it completed, and how long it took. */
  default void committed(int requests, Duration took) {}

  /**
   * Adds {@code times} to the count of an activity. An activity that is part of a write is reported
   * once, when that write is durable.
   *
   * @param kind one of a few fixed words, or empty
   */
  default void count(Activity activity, String kind, long times) {}
}
