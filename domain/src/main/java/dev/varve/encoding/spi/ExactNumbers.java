package dev.varve.encoding.spi;

import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.erdtman.jcs.NumberToJSON;

/**
 * Parses and converts exact decimal numbers, and enforces the limits on digits and exponent that
 * keep arithmetic on them cheap.
 */
public final class ExactNumbers {
  /** Longer text cannot be a number within the limits, short of padding with zeros. */
  static final int MAX_TEXT = VarveLimits.NUMBER_DIGITS + VarveLimits.NUMBER_EXPONENT + 16;

  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+");

  private ExactNumbers() {}

  /** Reads a decimal number in ASCII digits, with an optional exponent. */
  public static BigDecimal parse(String text) {
    if (!DECIMAL.matcher(text).matches()) {
      throw new InvalidValueException(
          Errors.quote(text) + " is not a number", "Write it like 12 or -0.5");
    }
    if (text.length() > MAX_TEXT) {
      throw pastLimit();
    }
    try {
      return checked(new BigDecimal(text));
    } catch (NumberFormatException exponentOverflow) {
      throw pastLimit();
    }
  }

  /** The exact value of a number. That of a double is its shortest decimal form. */
  public static BigDecimal exact(Number number) {
    if (number instanceof BigDecimal decimal) {
      return checked(decimal);
    }
    if (number instanceof Long || number instanceof Integer) {
      return BigDecimal.valueOf(number.longValue());
    }
    return parse(number instanceof Double real ? shortest(real) : number.toString());
  }

  /** The shortest text that reads back as this double, as ECMAScript and RFC 8785 write it. */
  public static String shortest(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    try {
      return NumberToJSON.serializeNumber(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static BigDecimal checked(BigDecimal number) {
    long exponent = (long) number.precision() - number.scale() - 1;
    if (number.precision() > VarveLimits.NUMBER_DIGITS
        || Math.abs(exponent) > VarveLimits.NUMBER_EXPONENT) {
      throw pastLimit();
    }
    return number;
  }

  static InvalidValueException pastLimit() {
    return new InvalidValueException(
        ErrorCode.TOO_LARGE,
        "a number is past the limit of "
            + VarveLimits.NUMBER_DIGITS
            + " digits and an exponent within ±"
            + VarveLimits.NUMBER_EXPONENT,
        "Round it, or keep it as text");
  }
}
