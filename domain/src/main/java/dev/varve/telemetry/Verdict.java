package dev.varve.telemetry;

/** What a rule says of a record. */
public enum Verdict {
  /** The predicate holds. */
  CLEAR,
  /** The predicate does not hold. */
  FLAG,
  /** No rule is registered for the subject, or the record has no such metric. */
  NULL_UNMAPPED,
  /** The rule asks for a recent record before this one, and there is none. */
  NULL_STALE,
  /** A person must decide. */
  DISCRETIONARY
}
