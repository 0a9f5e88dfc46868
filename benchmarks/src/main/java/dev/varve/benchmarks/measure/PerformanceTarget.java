package dev.varve.benchmarks.measure;

import java.math.BigDecimal;
import java.util.function.ToDoubleFunction;

/**
 * A benchmark's goal: the measure to compare, such as rate or p99, and the bound on the ratio of
 * the two sides.
 *
 * @param bound NaN for no target
 */
public record PerformanceTarget(
    ToDoubleFunction<LatencySample> measure, double bound, boolean isFloor) {
  public static final PerformanceTarget NONE = rateAtLeast(Double.NaN);

  public static PerformanceTarget rateAtLeast(double ratio) {
    return new PerformanceTarget(LatencySample::perSecond, ratio, true);
  }

  public static PerformanceTarget p99AtMost(double ratio) {
    return new PerformanceTarget(LatencySample::p99, ratio, false);
  }

  public static PerformanceTarget timeAtMost(double ratio) {
    return new PerformanceTarget(LatencySample::p50, ratio, false);
  }

  String verdict(double ratio) {
    if (Double.isNaN(bound)) {
      return "";
    }
    String wanted =
        (isFloor ? "≥ " : "≤ ") + BigDecimal.valueOf(bound).stripTrailingZeros().toPlainString();
    return (isFloor ? ratio >= bound : ratio <= bound) ? wanted : wanted + " **missed**";
  }
}
