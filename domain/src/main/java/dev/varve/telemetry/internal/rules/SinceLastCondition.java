package dev.varve.telemetry.internal.rules;

import dev.varve.telemetry.Verdict;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The {@code since_last} operator: compares the seconds since the previous reading with a limit.
 */
record SinceLastCondition(NumericBound bound) implements RuleCondition {
  @Override
  public RuleOutcome judge(@Nullable Object measurement, PriorReadings readings) {
    OptionalLong age = readings.sincePrevious();
    if (age.isEmpty()) {
      return new RuleOutcome(Verdict.NULL_UNMAPPED, ReasoningText.previous(age));
    }
    return RuleOutcome.of(
        bound.admits(ReasoningText.inSeconds(age.getAsLong())),
        ReasoningText.previous(age),
        bound.words() + " s");
  }

  @Override
  public HistoryNeeds needs() {
    return HistoryNeeds.NOTHING.andPrevious();
  }
}
