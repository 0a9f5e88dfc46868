package dev.varve.telemetry.internal.rules;

import org.jspecify.annotations.Nullable;

/**
 * A telemetry rule's predicate, which gives a verdict from a measurement and the subject's earlier
 * readings.
 */
interface Condition {
  Finding judge(@Nullable Object measurement, Past past);

  default Needs needs() {
    return Needs.NOTHING;
  }
}
