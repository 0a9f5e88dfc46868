package dev.varve.schema;

import dev.varve.encoding.Json;
import dev.varve.encoding.spi.ExactNumbers;
import dev.varve.encoding.spi.Utf8;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Converts a value, given as a Java object or as text, to a column type's Java class, and rejects a
 * value that does not fit.
 */
final class ValueConversion {
  private static final BigInteger UINT64_END = BigInteger.ONE.shiftLeft(64);
  private static final Pattern UUID_TEXT =
      Pattern.compile("\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

  private ValueConversion() {}

  static Object to(ColumnType type, Object value) {
    Object converted;
    try {
      converted = attempt(type, value);
    } catch (ArithmeticException | DateTimeException | IllegalArgumentException e) {
      converted = null;
    }
    if (converted == null) {
      throw new InvalidValueException(
          show(value) + " does not fit " + type, "Give " + wanted(type));
    }
    return converted;
  }

  private static @Nullable Object attempt(ColumnType type, Object value) {
    return switch (type.kind()) {
      case BOOL -> bool(value);
      case INT32 -> value instanceof Integer ? value : whole(value, BigDecimal::intValueExact);
      case INT64 -> value instanceof Long ? value : whole(value, BigDecimal::longValueExact);
      case UINT64 -> whole(value, ValueConversion::uint64);
      case FLOAT64 -> float64(value);
      case DECIMAL -> decimal(type, value);
      case TEXT -> value instanceof String text ? text(type, text) : null;
      case BYTES -> bytes(value);
      case TIMESTAMP -> TimeValues.timestamp(value);
      case DATE -> TimeValues.date(value);
      case UUID -> uuid(value);
      case JSON -> Json.of(value);
      case SQL -> sql(value);
    };
  }

  private static @Nullable Object bool(Object value) {
    if (value.equals("true") || value.equals("false")) {
      return value.equals("true");
    }
    return value instanceof Boolean ? value : null;
  }

  private static @Nullable BigDecimal number(Object value) {
    if (value instanceof String text) {
      return ExactNumbers.parse(text);
    }
    return value instanceof Number number ? ExactNumbers.exact(number) : null;
  }

  private static @Nullable Object whole(Object value, Function<BigDecimal, Object> exactly) {
    BigDecimal number = number(value);
    return number == null ? null : exactly.apply(number);
  }

  private static BigInteger uint64(BigDecimal number) {
    BigInteger whole = number.toBigIntegerExact();
    if (whole.signum() < 0 || whole.compareTo(UINT64_END) >= 0) {
      throw new ArithmeticException();
    }
    return whole;
  }

  private static @Nullable Double float64(Object value) {
    // Adding zero turns −0 into 0 and leaves every other double alone.
    if (value instanceof Double || value instanceof Float) {
      return ((Number) value).doubleValue() + 0.0;
    }
    if (value.equals("NaN") || value.equals("Infinity") || value.equals("-Infinity")) {
      return Double.valueOf((String) value);
    }
    BigDecimal number = number(value);
    if (number == null) {
      return null;
    }
    double nearest = Double.parseDouble(number.toString());
    boolean lost = Double.isInfinite(nearest) || (nearest == 0 && number.signum() != 0);
    return lost ? null : nearest;
  }

  private static @Nullable BigDecimal decimal(ColumnType type, Object value) {
    BigDecimal number = number(value);
    if (number == null) {
      return null;
    }
    BigDecimal scaled = number.setScale(type.scale(), RoundingMode.UNNECESSARY);
    return scaled.precision() <= type.size() ? scaled : null;
  }

  private static @Nullable String text(ColumnType type, String text) {
    boolean fits = type.size() == 0 || text.codePointCount(0, text.length()) <= type.size();
    return fits ? Utf8.wellFormed(text) : null;
  }

  private static byte @Nullable [] bytes(Object value) {
    if (value instanceof String text) {
      return Base64.getDecoder().decode(text.replace('-', '+').replace('_', '/'));
    }
    return value instanceof byte[] bytes ? bytes.clone() : null;
  }

  private static @Nullable Object uuid(Object value) {
    if (value instanceof String text) {
      return UUID_TEXT.matcher(text).matches() ? UUID.fromString(text) : null;
    }
    return value instanceof UUID ? value : null;
  }

  /**
   * Text stays text. A value that JSON cannot express, such as bytes or NaN, is wrapped in an
   * object that names its type.
   */
  private static Object sql(Object value) {
    if (value instanceof byte[] bytes) {
      return Json.of(Map.of("bytes", Base64.getEncoder().encodeToString(bytes)));
    }
    if (value instanceof Double real && !Double.isFinite(real)) {
      return Json.of(Map.of("real", real.toString()));
    }
    Object tree = value instanceof Json json ? json.toTree() : value;
    return tree instanceof String text ? Utf8.wellFormed(text) : Json.of(tree);
  }

  private static String show(Object value) {
    if (value instanceof String text) {
      return "the text " + Errors.quote(text);
    } else if (value instanceof Map || value instanceof List) {
      return value instanceof Map ? "an object" : "a list";
    } else if (value instanceof Json) {
      return "JSON";
    }
    return value instanceof byte[] ? "a byte string" : value.toString();
  }

  private static String wanted(ColumnType type) {
    return switch (type.kind()) {
      case BOOL -> "true or false";
      case INT32 -> "a whole number from " + Integer.MIN_VALUE + " to " + Integer.MAX_VALUE;
      case INT64 -> "a whole number from " + Long.MIN_VALUE + " to " + Long.MAX_VALUE;
      case UINT64 -> "a whole number from 0 to " + UINT64_END.subtract(BigInteger.ONE);
      case FLOAT64 -> "a number within a double's range, \"NaN\" or \"Infinity\"";
      case DECIMAL ->
          "a number with at most "
              + (type.size() - type.scale())
              + " digits before the point and "
              + type.scale()
              + " after it";
      case TEXT -> type.size() == 0 ? "text" : "text of at most " + type.size() + " characters";
      case BYTES -> "base64";
      case TIMESTAMP -> "an RFC 3339 time, such as 2026-01-31T12:00:00Z";
      case DATE -> "a date, such as 2026-01-31";
      case UUID -> "a UUID, as 8-4-4-4-12 hex digits";
      case JSON, SQL -> "a JSON value";
    };
  }
}
