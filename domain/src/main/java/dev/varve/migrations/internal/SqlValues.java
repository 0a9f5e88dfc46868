package dev.varve.migrations.internal;

import dev.varve.encoding.Json;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.MalformedText;
import dev.varve.schema.ColumnType;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Converts a SQL engine's values to Varve's, and throws rather than alter one. It is stricter than
 * {@link ColumnType#convert}, which reads text as JSON spells values: here text in a BLOB is not
 * base64.
 *
 * @param epochUnit what a whole number in a SQLite time column counts; null if nobody has said
 */
public record SqlValues(Dialect dialect, @Nullable ChronoUnit epochUnit) {
  private static final Pattern PAST_MICROSECONDS = Pattern.compile("\\.\\d{6}0*[1-9]");
  private static final Pattern MIDNIGHT = Pattern.compile("[ T]00:00(?::00(?:\\.0+)?)?Z?$");
  private static final String REMEDY = "Correct the value or the column's type";

  /**
   * The value as the type holds it.
   *
   * @throws InvalidValueException if it does not fit
   */
  public Object convert(ColumnType type, Object value) {
    if (value instanceof MalformedText) {
      throw new InvalidValueException("its text is not valid UTF-8", REMEDY);
    }
    boolean numberAsText = value instanceof String && dialect == Dialect.SQLITE;
    Object read =
        switch (type.kind()) {
          case BOOL -> bool(value);
          case INT32, INT64, UINT64, FLOAT64, DECIMAL -> numberAsText ? null : value;
          case BYTES -> value instanceof byte[] ? value : null;
          case TIMESTAMP -> time(value);
          case DATE ->
              value instanceof String text ? MIDNIGHT.matcher(text).replaceFirst("") : value;
          case JSON -> value instanceof String text ? Json.parse(text) : finite(value);
          case TEXT, UUID, SQL -> value;
        };
    if (read == null) {
      throw new InvalidValueException(show(value) + " does not fit " + type, REMEDY);
    }
    try {
      return type.convert(read);
    } catch (InvalidValueException invalidValue) {
      throw new InvalidValueException(invalidValue.why(), REMEDY);
    }
  }

  private static @Nullable Object bool(Object value) {
    if (value instanceof Long number && (number == 0 || number == 1)) {
      return number == 1;
    }
    return value instanceof Boolean ? value : null;
  }

  private static @Nullable Object finite(Object value) {
    return value instanceof byte[] || (value instanceof Double real && real.isInfinite())
        ? null
        : value;
  }

  private @Nullable Object time(Object value) {
    if (value instanceof String text && PAST_MICROSECONDS.matcher(text).find()) {
      throw tooFine(text);
    } else if (!(value instanceof Long count)) {
      return value;
    } else if (epochUnit == null) {
      throw new InvalidValueException(
          "the time " + count + " could be in seconds or in milliseconds",
          "Pass " + CallerOption.EPOCH.flag() + " s, ms, us or ns");
    } else if (epochUnit == ChronoUnit.NANOS && count % 1_000 != 0) {
      throw tooFine(count);
    } else {
      try {
        return Instant.EPOCH.plus(count, epochUnit);
      } catch (DateTimeException | ArithmeticException outOfRange) {
        return null;
      }
    }
  }

  private static InvalidValueException tooFine(Object time) {
    return new InvalidValueException(
        show(time) + " is finer than the microsecond that a timestamp keeps", REMEDY);
  }

  /** An engine's value, for a message. */
  public static String show(@Nullable Object value) {
    if (value instanceof byte[] bytes) {
      int shown = Math.min(bytes.length, 32);
      return "x'"
          + HexFormat.of().formatHex(bytes, 0, shown)
          + (shown < bytes.length ? "...'" : "'");
    } else if (value instanceof MalformedText malformed) {
      return show(HexFormat.of().parseHex(malformed.hex()));
    }
    return value instanceof String text ? Errors.quote(text) : String.valueOf(value);
  }
}
