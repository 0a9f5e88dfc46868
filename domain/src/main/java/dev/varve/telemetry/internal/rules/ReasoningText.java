package dev.varve.telemetry.internal.rules;

import dev.varve.encoding.spi.JsonObject;
import java.math.BigDecimal;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Formats values for the sentence that explains a verdict. Equal values give the same text, and the
 * text is never very long.
 */
final class ReasoningText {
  private static final int MICRO_DIGITS = 6;

  private ReasoningText() {}

  static String value(@Nullable Object value) {
    return JsonObject.describe(value);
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
