package dev.varve.telemetry.internal.rules;

import dev.varve.telemetry.internal.names.Labels;
import java.math.BigDecimal;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A dotted path into a measurement, and the unit that a rule expects there, if it names one. */
public record Metric(String path, @Nullable String unit) {
  private static final Tally NO_NUMBER = new Tally(1, 0, 0, BigDecimal.ZERO);
  private static final Tally OTHER_UNIT = new Tally(1, 0, 1, BigDecimal.ZERO);

  /** What a measurement holds at a path. */
  record Reading(@Nullable Object value, @Nullable Object unit) {}

  /** What one reading adds to the totals of a metric, or with none to a count. */
  public static Tally tally(@Nullable Metric metric, @Nullable Object measurement) {
    if (metric == null) {
      return NO_NUMBER;
    }
    Reading reading = metric.in(measurement);
    if (reading == null || !(reading.value() instanceof BigDecimal number)) {
      return NO_NUMBER;
    }
    return metric.hasOtherUnit(reading) ? OTHER_UNIT : new Tally(1, 1, 0, number);
  }

  /**
   * Finds the value at the path. Also tries the normalised name, so a rule may write {@code Deg C}
   * for {@code deg_c}.
   */
  @Nullable Reading in(@Nullable Object measurement) {
    Reading exact = find(measurement, path);
    return exact != null ? exact : find(measurement, Labels.memberName(path));
  }

  boolean hasOtherUnit(Reading reading) {
    return unit != null && reading.unit() != null && !unit.equals(reading.unit());
  }

  private static @Nullable Reading find(@Nullable Object tree, String path) {
    if (!(tree instanceof Map<?, ?> members)) {
      return null;
    }
    int dot = path.indexOf('.');
    Reading nested =
        dot < 0 ? null : find(members.get(path.substring(0, dot)), path.substring(dot + 1));
    // A member's own name may hold dots, as a CSV header's often does.
    Object found = members.get(path);
    if (nested != null || found == null) {
      return nested;
    }
    if (found instanceof Map<?, ?> pair && pair.containsKey("value")) {
      return new Reading(pair.get("value"), pair.get("unit"));
    }
    return new Reading(found, path.equals("value") ? members.get("unit") : null);
  }
}
