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
    MetricPath metric, Predicate<Object> fits, Predicate<Object> holds, String expected)
    implements RuleCondition {
  private static final int SHOWN_MEMBERS = 8;

  static RuleCondition bounded(MetricPath metric, NumericBound bound) {
    return new ValueCondition(
        metric,
        BigDecimal.class::isInstance,
        value -> bound.admits((BigDecimal) value),
        bound.words());
  }

  static RuleCondition between(MetricPath metric, BigDecimal min, BigDecimal max) {
    return new ValueCondition(
        metric,
        BigDecimal.class::isInstance,
        value -> min.compareTo((BigDecimal) value) <= 0 && max.compareTo((BigDecimal) value) >= 0,
        "between " + ReasoningText.value(min) + " and " + ReasoningText.value(max));
  }

  static RuleCondition equalTo(MetricPath metric, Object wanted) {
    return new ValueCondition(
        metric,
        wanted.getClass()::isInstance,
        wanted::equals,
        "equal to " + ReasoningText.value(wanted));
  }

  static RuleCondition member(MetricPath metric, List<Object> members, boolean wanted) {
    Set<Object> set = members.stream().map(ValueCondition::byValue).collect(Collectors.toSet());
    Set<Class<?>> types = members.stream().map(Object::getClass).collect(Collectors.toSet());
    String shown =
        members.stream()
            .limit(SHOWN_MEMBERS)
            .map(ReasoningText::value)
            .collect(Collectors.joining(", "));
    return new ValueCondition(
        metric,
        value -> types.isEmpty() || types.contains(value.getClass()),
        value -> set.contains(byValue(value)) == wanted,
        (wanted ? "in [" : "outside [")
            + shown
            + (members.size() > SHOWN_MEMBERS ? ", ...]" : "]"));
  }

  static RuleCondition exists(MetricPath metric) {
    return new ValueCondition(metric, value -> true, value -> true, "present");
  }

  private static Object byValue(Object value) {
    return value instanceof BigDecimal number ? number.stripTrailingZeros() : value;
  }

  @Override
  public RuleOutcome judge(@Nullable Object measurement, PriorReadings readings) {
    MetricPath.MetricValue metricValue = metric.in(measurement);
    Object value = metricValue == null ? null : metricValue.value();
    if (metricValue == null || value == null) {
      return new RuleOutcome(Verdict.NULL_UNMAPPED, "the measurement has no " + metric.path());
    }
    String observed = metric.path() + " is " + ReasoningText.value(value);
    if (metric.hasOtherUnit(metricValue)) {
      return new RuleOutcome(
          Verdict.DISCRETIONARY,
          observed
              + " in "
              + ReasoningText.value(metricValue.unit())
              + ", and the rule is in "
              + ReasoningText.value(metric.unit()));
    }
    if (!fits.test(value)) {
      return new RuleOutcome(
          Verdict.DISCRETIONARY, observed + ", which is of the wrong type to be " + expected);
    }
    return RuleOutcome.of(holds.test(value), observed, expected);
  }
}
