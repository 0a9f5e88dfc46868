package dev.varve.exports.internal;

import dev.varve.encoding.Json;
import dev.varve.encoding.spi.ExactNumbers;
import dev.varve.encoding.spi.ValueText;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.schema.ColumnType;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Converts a column's value to one of SQLite's: a long, a double, a string or a byte array. A
 * number that neither a long nor a double holds exactly becomes a string.
 */
final class SqliteCells {
  /** As SQLite's own {@code datetime()} writes a time, so that the two compare. */
  private static final DateTimeFormatter SECONDS = inUtc("uuuu-MM-dd HH:mm:ss");

  private static final DateTimeFormatter MICROSECONDS = inUtc("uuuu-MM-dd HH:mm:ss.SSSSSS");

  private SqliteCells() {}

  private static DateTimeFormatter inUtc(String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ROOT).withZone(ZoneOffset.UTC);
  }

  static Object of(Object value, ColumnType source, SqliteType target) {
    boolean takesNumbers = target.affinity() != SqliteType.Affinity.TEXT;
    if (value instanceof Boolean flag) {
      return flag ? 1L : 0L;
    } else if (value instanceof Double real) {
      // SQLite would store NaN as null.
      return real.isNaN() ? "NaN" : real;
    } else if (value instanceof Number number) {
      Number exact = takesNumbers ? exactNumber(ExactNumbers.exact(number)) : null;
      return exact != null ? exact : ValueText.of(value);
    } else if (value instanceof Instant time) {
      return (time.get(ChronoField.MICRO_OF_SECOND) == 0 ? SECONDS : MICROSECONDS).format(time);
    } else if (value instanceof Json json && source.kind() == ColumnType.Kind.SQL) {
      return imported(json);
    } else if (value instanceof Json json) {
      return target.affinity() == SqliteType.Affinity.NUMERIC
          ? numberOrText(json)
          : json.toString();
    } else if (value instanceof String text && takesNumbers && isImportedDecimal(source)) {
      return importedDecimal(text);
    }
    return value instanceof byte[] ? value : value.toString();
  }

  /** The same value in SQL, for a column's default. */
  static String literal(Object cell) {
    if (cell instanceof byte[] bytes) {
      return "x'" + HexFormat.of().formatHex(bytes) + "'";
    } else if (cell instanceof Double real && real.isInfinite()) {
      return real > 0 ? "9e999" : "-9e999";
    }
    return cell instanceof String text ? "'" + text.replace("'", "''") + "'" : cell.toString();
  }

  private static @Nullable Number exactNumber(BigDecimal number) {
    if (number.stripTrailingZeros().scale() <= 0) {
      return number.toBigInteger().bitLength() < Long.SIZE ? number.longValue() : null;
    }
    Double nearest = number.doubleValue();
    return ExactNumbers.exact(nearest).compareTo(number) == 0 ? nearest : null;
  }

  /** A JSON number is a number only if it is spelt as SQLite's would be: 1.5, but not 1.50. */
  private static Object numberOrText(Json json) {
    String text = json.toString();
    if (text.charAt(0) == '-' || Character.isDigit(text.charAt(0))) {
      BigDecimal number = new BigDecimal(text);
      if (Long.toString(number.longValue()).equals(text)) {
        return number.longValue();
      }
      double nearest = number.doubleValue();
      if (Double.isFinite(nearest) && Json.of(nearest).equals(json)) {
        return nearest;
      }
    }
    return text;
  }

  /** Undoes the wrapping that an import gives to what JSON cannot express. */
  private static Object imported(Json json) {
    if (json.toTree() instanceof Map<?, ?> wrapper && wrapper.size() == 1) {
      if (wrapper.get("real") instanceof String real
          && Set.of("Infinity", "-Infinity").contains(real)) {
        return Double.valueOf(real);
      } else if (wrapper.get("bytes") instanceof String base64) {
        try {
          return ColumnType.BYTES.convert(base64);
        } catch (InvalidValueException notBase64) {
          return json.toString();
        }
      }
    }
    return numberOrText(json);
  }

  /** PostgreSQL gives the values of an unbounded NUMERIC as text. */
  private static boolean isImportedDecimal(ColumnType source) {
    return source.kind() == ColumnType.Kind.SQL && source.toString().startsWith("sql:NUMERIC");
  }

  private static Object importedDecimal(String text) {
    try {
      return Objects.requireNonNullElse(exactNumber(ExactNumbers.parse(text)), text);
    } catch (InvalidValueException notANumber) {
      return text;
    }
  }
}
