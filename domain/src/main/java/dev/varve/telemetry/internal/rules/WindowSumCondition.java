package dev.varve.telemetry.internal.rules;

import dev.varve.telemetry.Verdict;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * The {@code window_sum} and {@code window_avg} operators: compare a metric's sum or mean over a
 * time window with a limit.
 */
record WindowSumCondition(MetricPath metric, long window, boolean mean, NumericBound bound)
    implements RuleCondition {
  private static final MathContext SHOWN = new MathContext(10, RoundingMode.HALF_EVEN);

  @Override
  public RuleOutcome judge(@Nullable Object measurement, PriorReadings readings) {
    ReadingTotals totals = readings.window();
    String scope = metric.path() + " over " + ReasoningText.seconds(window);
    if (totals.otherUnits() > 0) {
      return new RuleOutcome(
          Verdict.DISCRETIONARY,
          scope
              + " has a unit other than "
              + ReasoningText.value(metric.unit())
              + " in "
              + totals.otherUnits()
              + " of "
              + totals.records()
              + " records");
    }
    if (totals.numbers() == 0) {
      return new RuleOutcome(Verdict.NULL_UNMAPPED, "no record has a number for " + scope);
    }
    String sum = ReasoningText.value(totals.sum());
    if (!mean) {
      return RuleOutcome.of(
          bound.admits(totals.sum()),
          "the sum of " + scope + " is " + sum + " (n = " + totals.numbers() + ")",
          bound.words());
    }
    BigDecimal rounded = totals.sum().divide(BigDecimal.valueOf(totals.numbers()), SHOWN);
    return RuleOutcome.of(
        bound.admitsMean(totals.sum(), totals.numbers()),
        "the mean of "
            + scope
            + " is "
            + ReasoningText.value(rounded)
            + " ("
            + sum
            + " / "
            + totals.numbers()
            + ")",
        bound.words());
  }

  @Override
  public HistoryNeeds needs() {
    return new HistoryNeeds(metric, window, false);
  }
}
