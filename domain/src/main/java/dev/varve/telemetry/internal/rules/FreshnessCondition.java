package dev.varve.telemetry.internal.rules;

import dev.varve.telemetry.Verdict;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@code requires_recent_within_seconds}: applies a condition only if the previous
 * reading is recent, and otherwise gives {@code NULL_STALE}.
 */
record FreshnessCondition(long within, RuleCondition body) implements RuleCondition {
  @Override
  public RuleOutcome judge(@Nullable Object measurement, PriorReadings readings) {
    OptionalLong age = readings.sincePrevious();
    if (age.isPresent() && age.getAsLong() <= within) {
      return body.judge(measurement, readings);
    }
    return new RuleOutcome(
        Verdict.NULL_STALE,
        ReasoningText.previous(age)
            + ", and the rule needs one within "
            + ReasoningText.seconds(within));
  }

  @Override
  public HistoryNeeds needs() {
    return body.needs().andPrevious();
  }
}
