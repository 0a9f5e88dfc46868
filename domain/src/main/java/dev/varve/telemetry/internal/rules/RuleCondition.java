package dev.varve.telemetry.internal.rules;

import org.jspecify.annotations.Nullable;

/**
 * A telemetry rule's predicate, which gives a verdict from a measurement and the subject's earlier
 * readings.
 */
interface RuleCondition {
  RuleOutcome judge(@Nullable Object measurement, PriorReadings readings);

  default HistoryNeeds needs() {
    return HistoryNeeds.NOTHING;
  }
}
