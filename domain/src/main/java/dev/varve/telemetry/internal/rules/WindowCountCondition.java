package dev.varve.telemetry.internal.rules;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * The {@code window_count} operator: compares the number of readings in a time window with a limit.
 */
record WindowCountCondition(long window, NumericBound bound) implements RuleCondition {
  @Override
  public RuleOutcome judge(@Nullable Object measurement, PriorReadings readings) {
    long count = readings.window().records();
    return RuleOutcome.of(
        bound.admits(BigDecimal.valueOf(count)),
        "the count over " + ReasoningText.seconds(window) + " is " + count,
        bound.words());
  }

  @Override
  public HistoryNeeds needs() {
    return new HistoryNeeds(null, window, false);
  }
}
