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
record WindowSum(Metric metric, long window, boolean mean, Bound bound) implements Condition {
  private static final MathContext SHOWN = new MathContext(10, RoundingMode.HALF_EVEN);

  @Override
  public Finding judge(@Nullable Object measurement, Past past) {
    Tally totals = past.window();
    String scope = metric.path() + " over " + Wording.seconds(window);
    if (totals.otherUnits() > 0) {
      return new Finding(
          Verdict.DISCRETIONARY,
          scope
              + " has a unit other than "
              + Wording.value(metric.unit())
              + " in "
              + totals.otherUnits()
              + " of "
              + totals.records()
              + " records");
    }
    if (totals.numbers() == 0) {
      return new Finding(Verdict.NULL_UNMAPPED, "no record has a number for " + scope);
    }
    String sum = Wording.value(totals.sum());
    if (!mean) {
      return Finding.of(
          bound.admits(totals.sum()),
          "the sum of " + scope + " is " + sum + " (n = " + totals.numbers() + ")",
          bound.words());
    }
    BigDecimal rounded = totals.sum().divide(BigDecimal.valueOf(totals.numbers()), SHOWN);
    return Finding.of(
        bound.admitsMean(totals.sum(), totals.numbers()),
        "the mean of "
            + scope
            + " is "
            + Wording.value(rounded)
            + " ("
            + sum
            + " / "
            + totals.numbers()
            + ")",
        bound.words());
  }

  @Override
  public Needs needs() {
    return new Needs(metric, window, false);
  }
}
