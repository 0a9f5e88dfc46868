package dev.varve.telemetry.internal.rules;

import dev.varve.error.internal.Errors;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Formats values for the sentence that explains a verdict. Equal values give the same text, and the
 * text is never very long.
 */
final class ReasoningText {
  private static final int PLAIN_SCALE = 30;
  private static final int MICRO_DIGITS = 6;

  private ReasoningText() {}

  static String value(@Nullable Object value) {
    if (value instanceof BigDecimal number) {
      BigDecimal least = number.stripTrailingZeros();
      return Math.abs(least.scale()) <= PLAIN_SCALE ? least.toPlainString() : least.toString();
    } else if (value instanceof String text) {
      return Errors.quote(text);
    } else if (value instanceof Map) {
      return "an object";
    }
    return value instanceof List ? "a list" : String.valueOf(value);
  }

  static BigDecimal inSeconds(long micros) {
    return BigDecimal.valueOf(micros, MICRO_DIGITS);
  }

  static String seconds(long micros) {
    return value(inSeconds(micros)) + " s";
  }

  static String previous(OptionalLong age) {
    return age.isPresent()
        ? "the previous record is " + seconds(age.getAsLong()) + " old"
        : "there is no previous record";
  }
}
