package dev.varve.telemetry.internal.rules;

import dev.varve.telemetry.spi.TelemetryNames;
import java.math.BigDecimal;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Extracts a value from a measurement by a dotted path, and computes what the value adds to a
 * window's totals. Also holds the unit that a telemetry rule expects there, if the rule names one.
 */
public record MetricPath(String path, @Nullable String unit) {
  private static final ReadingTotals NO_NUMBER = new ReadingTotals(1, 0, 0, BigDecimal.ZERO);
  private static final ReadingTotals OTHER_UNIT = new ReadingTotals(1, 0, 1, BigDecimal.ZERO);

  /** What a measurement holds at a path. */
  record MetricValue(@Nullable Object value, @Nullable Object unit) {}

  /** What one reading adds to the totals of a metric, or with none to a count. */
  public static ReadingTotals totalsOf(@Nullable MetricPath metric, @Nullable Object measurement) {
    if (metric == null) {
      return NO_NUMBER;
    }
    MetricValue metricValue = metric.in(measurement);
    if (metricValue == null || !(metricValue.value() instanceof BigDecimal number)) {
      return NO_NUMBER;
    }
    return metric.hasOtherUnit(metricValue) ? OTHER_UNIT : new ReadingTotals(1, 1, 0, number);
  }

  /**
   * Finds the value at the path. Also tries the normalised name, so a rule may write {@code Deg C}
   * for {@code deg_c}.
   */
  @Nullable MetricValue in(@Nullable Object measurement) {
    MetricValue exact = find(measurement, path);
    return exact != null ? exact : find(measurement, TelemetryNames.memberName(path));
  }

  boolean hasOtherUnit(MetricValue metricValue) {
    return unit != null && metricValue.unit() != null && !unit.equals(metricValue.unit());
  }

  private static @Nullable MetricValue find(@Nullable Object tree, String path) {
    if (!(tree instanceof Map<?, ?> members)) {
      return null;
    }
    int dot = path.indexOf('.');
    MetricValue nested =
        dot < 0 ? null : find(members.get(path.substring(0, dot)), path.substring(dot + 1));
    // A member's own name may hold dots, as a CSV header's often does.
    Object found = members.get(path);
    if (nested != null || found == null) {
      return nested;
    }
    if (found instanceof Map<?, ?> pair && pair.containsKey("value")) {
      return new MetricValue(pair.get("value"), pair.get("unit"));
    }
    return new MetricValue(found, path.equals("value") ? members.get("unit") : null);
  }
}
