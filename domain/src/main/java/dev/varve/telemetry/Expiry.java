package dev.varve.telemetry;

/** How many days and readings {@link Telemetry#expire} removed. */
public interface Expiry {
  long days();

  long records();
}
