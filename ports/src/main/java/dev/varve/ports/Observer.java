package dev.varve.ports;

import java.time.Duration;

/**
 * Is told what an open store does, for metrics. It is called on the write path, from any thread, so
 * it must be quick and must not throw. It never learns a tenant's name.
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
    /** An old row was checked and indexed for a schema change. There is no kind. */
    BACKFILLED_ROW,
    /** A reading was judged. The kind is its verdict. */
    VERDICT,
    /** An event arrived or was replayed. The kind is its outcome. */
    EVENT
  }

  /** One store transaction has ended this many requests. */
  default void committed(int requests, Duration took) {}

  /**
   * Something has happened. What belongs to a write is reported once, when that is durable.
   *
   * @param kind one of a few fixed words, or empty
   */
  default void count(Activity activity, String kind, long times) {}
}
