package dev.varve.benchmarks.faults.load;

import java.util.Locale;

/** What a request makes the service do. */
public enum Work {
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
