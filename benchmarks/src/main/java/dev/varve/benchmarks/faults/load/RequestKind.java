package dev.varve.benchmarks.faults.load;

import java.util.Locale;

/** The kinds of request that a fault workload sends. */
public enum RequestKind {
  WRITE,
  SCHEMA_CHANGE,
  INGEST,
  PARKING,
  REPLAY,
  EXPIRY,
  /** A change that makes way for a replay or an expiry. */
  SET_UP;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
