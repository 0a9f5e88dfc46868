package dev.varve.telemetry.internal.rules;

import dev.varve.telemetry.Verdict;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A condition on one value of the reading itself.
 *
 * @param fits whether a value is of a type that can be tested
 * @param expected what a value that passes is, in words
 */
record ValueCondition(
    Metric metric, Predicate<Object> fits, Predicate<Object> holds, String expected)
    implements Condition {
  private static final int SHOWN_MEMBERS = 8;

  static Condition bounded(Metric metric, Bound bound) {
    return new ValueCondition(
        metric,
        BigDecimal.class::isInstance,
        value -> bound.admits((BigDecimal) value),
        bound.words());
  }

  static Condition between(Metric metric, BigDecimal min, BigDecimal max) {
    return new ValueCondition(
        metric,
        BigDecimal.class::isInstance,
        value -> min.compareTo((BigDecimal) value) <= 0 && max.compareTo((BigDecimal) value) >= 0,
        "between " + Wording.value(min) + " and " + Wording.value(max));
  }

  static Condition equalTo(Metric metric, Object wanted) {
    return new ValueCondition(
        metric, wanted.getClass()::isInstance, wanted::equals, "equal to " + Wording.value(wanted));
  }

  static Condition member(Metric metric, List<Object> members, boolean wanted) {
    Set<Object> set = members.stream().map(ValueCondition::byValue).collect(Collectors.toSet());
    Set<Class<?>> types = members.stream().map(Object::getClass).collect(Collectors.toSet());
    String shown =
        members.stream().limit(SHOWN_MEMBERS).map(Wording::value).collect(Collectors.joining(", "));
    return new ValueCondition(
        metric,
        value -> types.isEmpty() || types.contains(value.getClass()),
        value -> set.contains(byValue(value)) == wanted,
        (wanted ? "in [" : "outside [")
            + shown
            + (members.size() > SHOWN_MEMBERS ? ", ...]" : "]"));
  }

  static Condition exists(Metric metric) {
    return new ValueCondition(metric, value -> true, value -> true, "present");
  }

  private static Object byValue(Object value) {
    return value instanceof BigDecimal number ? number.stripTrailingZeros() : value;
  }

  @Override
  public Finding judge(@Nullable Object measurement, Past past) {
    Metric.Reading reading = metric.in(measurement);
    Object value = reading == null ? null : reading.value();
    if (reading == null || value == null) {
      return new Finding(Verdict.NULL_UNMAPPED, "the measurement has no " + metric.path());
    }
    String observed = metric.path() + " is " + Wording.value(value);
    if (metric.hasOtherUnit(reading)) {
      return new Finding(
          Verdict.DISCRETIONARY,
          observed
              + " in "
              + Wording.value(reading.unit())
              + ", and the rule is in "
              + Wording.value(metric.unit()));
    }
    if (!fits.test(value)) {
      return new Finding(
          Verdict.DISCRETIONARY, observed + ", which is of the wrong type to be " + expected);
    }
    return Finding.of(holds.test(value), observed, expected);
  }
}
