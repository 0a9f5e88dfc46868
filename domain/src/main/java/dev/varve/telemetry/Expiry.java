package dev.varve.telemetry;

/** What expiry removed from the buffer. */
public interface Expiry {
  long days();

  long records();
}
