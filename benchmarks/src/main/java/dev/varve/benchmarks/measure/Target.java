package dev.varve.benchmarks.measure;

import java.math.BigDecimal;
import java.util.function.ToDoubleFunction;

/**
 * What is compared, and what the ratio should be.
 *
 * @param bound NaN for no target
 */
public record Target(ToDoubleFunction<Sample> measure, double bound, boolean isFloor) {
  public static final Target NONE = rateAtLeast(Double.NaN);

  public static Target rateAtLeast(double ratio) {
    return new Target(Sample::perSecond, ratio, true);
  }

  public static Target p99AtMost(double ratio) {
    return new Target(Sample::p99, ratio, false);
  }

  public static Target timeAtMost(double ratio) {
    return new Target(Sample::p50, ratio, false);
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
