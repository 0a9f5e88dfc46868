package dev.varve.error;

import java.util.Locale;

/** What kind of failure a {@link VarveException} is. */
public enum ErrorCode {
  /** The request is wrong, whatever the store holds. */
  INVALID_ARGUMENT,
  /** The caller has no valid token. */
  UNAUTHENTICATED,
  /** The caller's token does not allow this. */
  PERMISSION_DENIED,
  /** The tenant, table, row or generation does not exist. */
  NOT_FOUND,
  /** The name, or a unique index's value, is taken. */
  ALREADY_EXISTS,
  /** Another write came first, or a condition does not hold. */
  CONFLICT,
  /** The schema change or the client's schema does not fit the table. */
  INCOMPATIBLE_SCHEMA,
  /** The request is past a limit, which the message names. */
  TOO_LARGE,
  /** Too much is asked at once. Waiting may help. */
  EXHAUSTED,
  /** The store or the server cannot be reached. Nothing was written. */
  UNAVAILABLE,
  /** Stored data is damaged. */
  CORRUPT,
  /** A write may or may not have been committed, or only some of its commits were made. */
  OUTCOME_UNKNOWN,
  /** The caller's time ran out. */
  DEADLINE_EXCEEDED,
  /** A fault in Varve. */
  INTERNAL;

  /** The code as JSON and the command line spell it, such as {@code not_found}. */
  public String wireName() {
    return name().toLowerCase(Locale.ROOT);
  }
}
