package dev.varve.telemetry;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The operators as the manual words them, by looking at every earlier record each time. */
final class NaiveEvaluator {
  /** What the rule must say, and a part of its reasoning. */
  record Expected(Verdict verdict, String mentions) {}

  private long[] seconds = new long[16];
  private final List<BigDecimal> values = new ArrayList<>();

  /** Takes the next record to arrive, whose value may be null, and judges it by each predicate. */
  List<Expected> next(long second, BigDecimal value, List<Map<?, ?>> predicates) {
    Long age = null;
    for (int i = 0; i < values.size(); i++) {
      if (seconds[i] <= second && (age == null || second - seconds[i] < age)) {
        age = second - seconds[i];
      }
    }
    if (values.size() == seconds.length) {
      seconds = Arrays.copyOf(seconds, 2 * seconds.length);
    }
    seconds[values.size()] = second;
    values.add(value);
    List<Expected> all = new ArrayList<>();
    for (Map<?, ?> predicate : predicates) {
      all.add(judge(predicate, second, value, age));
    }
    return all;
  }

  private Expected judge(Map<?, ?> rule, long second, BigDecimal value, Long age) {
    if (rule.get("requires_recent_within_seconds") instanceof BigDecimal within
        && (age == null || age > within.longValue())) {
      return new Expected(Verdict.NULL_STALE, "");
    }
    String operator = (String) rule.get("operator");
    if (operator.equals("debounce")) {
      if (age != null && age <= number(rule, "seconds").longValue()) {
        return new Expected(Verdict.DISCRETIONARY, " " + age + " s old");
      }
      return rule.get("then") instanceof Map<?, ?> then
          ? judge(then, second, value, age)
          : new Expected(Verdict.CLEAR, "");
    } else if (operator.equals("since_last")) {
      return age == null
          ? new Expected(Verdict.NULL_UNMAPPED, "")
          : holds(
              compare(rule.get("op"), BigDecimal.valueOf(age), number(rule, "value_seconds")),
              " " + age + " s old");
    } else if (operator.startsWith("window_")) {
      return window(rule, operator, second);
    } else if (value == null) {
      return new Expected(Verdict.NULL_UNMAPPED, "");
    }
    return holds(
        switch (operator) {
          case "exists" -> true;
          case "range", "between" ->
              compare("gte", value, number(rule, "min"))
                  && compare("lte", value, number(rule, "max"));
          case "in_set", "not_in_set" ->
              ((List<?>) rule.get("value"))
                      .stream().anyMatch(member -> compare("eq", value, (BigDecimal) member))
                  == operator.equals("in_set");
          default -> compare(operator, value, number(rule, "value"));
        },
        plain(value));
  }

  private Expected window(Map<?, ?> rule, String operator, long second) {
    long after = second - number(rule, "seconds").longValue();
    int records = 0;
    int numbers = 0;
    BigDecimal sum = BigDecimal.ZERO;
    for (int i = 0; i < values.size(); i++) {
      if (after < seconds[i] && seconds[i] <= second) {
        records++;
        if (values.get(i) != null) {
          numbers++;
          sum = sum.add(values.get(i));
        }
      }
    }
    BigDecimal limit = number(rule, "value");
    if (operator.equals("window_count")) {
      return holds(
          compare(rule.get("op"), BigDecimal.valueOf(records), limit), " is " + records + ",");
    } else if (numbers == 0) {
      return new Expected(Verdict.NULL_UNMAPPED, "");
    } else if (operator.equals("window_sum")) {
      return holds(
          compare(rule.get("op"), sum, limit), " is " + plain(sum) + " (n = " + numbers + ")");
    }
    BigDecimal mean = sum.divide(BigDecimal.valueOf(numbers), MathContext.DECIMAL128);
    return holds(compare(rule.get("op"), mean, limit), "(" + plain(sum) + " / " + numbers + ")");
  }

  private static boolean compare(Object op, BigDecimal left, BigDecimal right) {
    int order = left.compareTo(right);
    return order == 0
        ? Set.of("lte", "gte", "eq").contains(op)
        : ((String) op).startsWith(order < 0 ? "lt" : "gt");
  }

  private static Expected holds(boolean holds, String mentions) {
    return new Expected(holds ? Verdict.CLEAR : Verdict.FLAG, mentions);
  }

  private static BigDecimal number(Map<?, ?> rule, String name) {
    return (BigDecimal) rule.get(name);
  }

  private static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }
}
