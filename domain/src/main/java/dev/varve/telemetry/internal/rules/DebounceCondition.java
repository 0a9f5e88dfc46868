package dev.varve.telemetry.internal.rules;

import dev.varve.telemetry.Verdict;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The {@code debounce} operator: a reading within {@code quiet} microseconds of the previous one is
 * {@code DISCRETIONARY}. Any other is judged by {@code then}, or is {@code CLEAR} without it.
 */
record DebounceCondition(long quiet, @Nullable RuleCondition then) implements RuleCondition {
  @Override
  public RuleOutcome judge(@Nullable Object measurement, PriorReadings readings) {
    OptionalLong age = readings.sincePrevious();
    boolean bounced = age.isPresent() && age.getAsLong() <= quiet;
    if (!bounced && then != null) {
      return then.judge(measurement, readings);
    }
    return new RuleOutcome(
        bounced ? Verdict.DISCRETIONARY : Verdict.CLEAR,
        ReasoningText.previous(age)
            + (bounced ? ", within" : ", so this one is past")
            + " the debounce of "
            + ReasoningText.seconds(quiet));
  }

  @Override
  public HistoryNeeds needs() {
    return (then == null ? HistoryNeeds.NOTHING : then.needs()).andPrevious();
  }
}
