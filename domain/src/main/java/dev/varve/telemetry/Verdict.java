package dev.varve.telemetry;

/** The outcome of applying a telemetry rule to a reading. */
public enum Verdict {
  /** The predicate holds. */
  CLEAR,
  /** The predicate does not hold. */
  FLAG,
  /** No rule is registered for the subject, or the reading has no such metric. */
  NULL_UNMAPPED,
  /** The rule asks for a recent reading before this one, and there is none. */
  NULL_STALE,
  /** A person must decide. */
  DISCRETIONARY
}
