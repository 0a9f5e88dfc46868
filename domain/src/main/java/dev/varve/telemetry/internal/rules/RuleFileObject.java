package dev.varve.telemetry.internal.rules;

import dev.varve.error.internal.InvalidValueException;
import dev.varve.telemetry.internal.names.TelemetryNames;
import java.math.BigDecimal;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Typed access to a JSON object in a rule file. Unknown members are allowed, and each error gives
 * the member's path, such as {@code rules[0].predicate.value}.
 */
record RuleFileObject(Map<?, ?> members, String place) {
  /** Longer than any span between two timestamps, and far from overflowing as microseconds. */
  private static final BigDecimal MAX_SECONDS = BigDecimal.TEN.pow(12);

  static RuleFileObject of(@Nullable Object tree, String place) {
    if (!(tree instanceof Map<?, ?> members)) {
      throw new InvalidValueException(
          place + (tree == null ? " is missing" : " is not a JSON object"), "Write it as {...}");
    }
    return new RuleFileObject(members, place);
  }

  @Nullable Object get(String name) {
    return members.get(name);
  }

  boolean has(String name) {
    return get(name) != null;
  }

  RuleFileObject object(String name) {
    return of(get(name), place + "." + name);
  }

  String text(String name) {
    return typed(name, String.class, "text in quotes");
  }

  /** Text that names something. */
  String label(String name) {
    return TelemetryNames.checked("text of " + place + "." + name, text(name));
  }

  BigDecimal number(String name) {
    return typed(name, BigDecimal.class, "a number");
  }

  /** A number of seconds, as microseconds from {@code least} up. */
  long micros(String name, long least) {
    BigDecimal seconds = number(name);
    BigDecimal micros = seconds.scaleByPowerOfTen(6).stripTrailingZeros();
    if (micros.scale() > 0
        || micros.compareTo(BigDecimal.valueOf(least)) < 0
        || seconds.compareTo(MAX_SECONDS) > 0) {
      throw wrong(
          name,
          "seconds from "
              + ReasoningText.value(ReasoningText.inSeconds(least))
              + " to 1e12, in whole microseconds");
    }
    return micros.longValueExact();
  }

  <T> T typed(String name, Class<T> type, String wanted) {
    Object value = get(name);
    if (value == null || !type.isInstance(value)) {
      throw wrong(name, wanted);
    }
    return type.cast(value);
  }

  InvalidValueException wrong(String name, String wanted) {
    return new InvalidValueException(
        place + "." + name + " is " + (has(name) ? ReasoningText.value(get(name)) : "missing"),
        "Give " + wanted);
  }
}
