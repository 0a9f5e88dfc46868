package dev.varve.schema.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.Json;
import dev.varve.encoding.spi.ExactNumbers;
import dev.varve.encoding.spi.ValueText;
import dev.varve.error.VarveException;
import dev.varve.schema.ColumnType;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Converts a stored value to a type of another family, if that loses nothing. Only spelling may
 * change: the case of a UUID's digits, the spaces in JSON, or the offset that a time was given in.
 */
public final class ExactConversion {
  /** Text such as {@code 007} or {@code +49} is a code, and would lose characters as a number. */
  private static final Pattern NUMBER =
      Pattern.compile("-?(?:0|[1-9]\\d*+)(?:\\.\\d++)?(?:[eE][+-]?\\d++)?");

  private static final Pattern FINER_THAN_MICROS = Pattern.compile("\\.\\d{6}0*[1-9]");
  private static final int UUID_BYTES = 16;

  private ExactConversion() {}

  /** Null if the value is not one of type {@code from}, or has no exact equal in {@code to}. */
  public static @Nullable Object convert(Object value, ColumnType from, ColumnType to) {
    try {
      Object converted = isStoredAs(from, value) ? attempt(from.convert(value), to) : null;
      return converted == null ? null : to.convert(converted);
    } catch (VarveException | CharacterCodingException doesNotFit) {
      return null;
    }
  }

  private static boolean isStoredAs(ColumnType type, Object value) {
    return switch (type.kind()) {
      case BOOL -> value instanceof Boolean;
      case INT32, INT64, UINT64, DECIMAL -> value instanceof Number && !(value instanceof Double);
      case FLOAT64 -> value instanceof Double;
      case TEXT -> value instanceof String;
      case BYTES -> value instanceof byte[];
      case TIMESTAMP -> value instanceof Instant;
      case DATE -> value instanceof LocalDate;
      case UUID -> value instanceof UUID;
      case JSON -> value instanceof Json;
      case SQL -> value instanceof String || value instanceof Json;
    };
  }

  private static @Nullable Object attempt(Object value, ColumnType to)
      throws CharacterCodingException {
    Object plain = value instanceof Json json ? json.toTree() : value;
    return switch (to.kind()) {
      case TEXT ->
          value instanceof byte[] bytes
              ? UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString()
              : ValueText.of(value);
      case JSON -> value instanceof String text ? Json.parse(text) : json(value);
      case SQL -> value instanceof byte[] ? value : json(value);
      case BOOL -> plain instanceof Number number ? flag(ExactNumbers.exact(number)) : plain;
      case INT32, INT64, UINT64, DECIMAL, FLOAT64 -> number(plain, to);
      case BYTES -> bytes(value);
      case UUID -> plain instanceof byte[] bytes ? uuid(bytes) : plain;
      case TIMESTAMP -> timestamp(plain);
      case DATE -> plain instanceof Instant time ? date(time) : plain;
    };
  }

  private static @Nullable Json json(Object value) {
    if (value instanceof Number number) {
      return Json.of(ExactNumbers.exact(number));
    }
    return value instanceof byte[]
        ? null
        : Json.of(value instanceof Json ? value : ValueText.tree(value));
  }

  private static @Nullable Boolean flag(BigDecimal number) {
    return (number.signum() == 0 || number.compareTo(BigDecimal.ONE) == 0)
        ? number.signum() == 1
        : null;
  }

  private static @Nullable Object number(@Nullable Object value, ColumnType to) {
    BigDecimal exact;
    if (value instanceof Boolean flag) {
      return flag ? 1 : 0;
    } else if (value instanceof Number number) {
      exact = ExactNumbers.exact(number);
    } else if (value instanceof String text && NUMBER.matcher(text).matches()) {
      exact = ExactNumbers.parse(text);
    } else {
      return value instanceof String text && text.matches("NaN|-?Infinity") ? text : null;
    }
    return ExactNumbers.exact((Number) to.convert(exact)).compareTo(exact) == 0 ? exact : null;
  }

  private static byte @Nullable [] bytes(Object value) {
    if (value instanceof UUID id) {
      return ByteBuffer.allocate(UUID_BYTES)
          .putLong(id.getMostSignificantBits())
          .putLong(id.getLeastSignificantBits())
          .array();
    }
    return value instanceof String text ? text.getBytes(UTF_8) : null;
  }

  private static @Nullable UUID uuid(byte[] bytes) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    return bytes.length == UUID_BYTES ? new UUID(buffer.getLong(), buffer.getLong()) : null;
  }

  private static @Nullable Object timestamp(@Nullable Object value) {
    if (value instanceof LocalDate date) {
      return date.atStartOfDay().toInstant(ZoneOffset.UTC);
    }
    return value instanceof String text && FINER_THAN_MICROS.matcher(text).find() ? null : value;
  }

  private static @Nullable LocalDate date(Instant time) {
    return LocalTime.ofInstant(time, ZoneOffset.UTC).equals(LocalTime.MIDNIGHT)
        ? LocalDate.ofInstant(time, ZoneOffset.UTC)
        : null;
  }
}
