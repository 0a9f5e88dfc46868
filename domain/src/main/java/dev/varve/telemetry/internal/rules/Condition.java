package dev.varve.telemetry.internal.rules;

import org.jspecify.annotations.Nullable;

/** A rule's predicate. */
interface Condition {
  Finding judge(@Nullable Object measurement, Past past);

  default Needs needs() {
    return Needs.NOTHING;
  }
}
