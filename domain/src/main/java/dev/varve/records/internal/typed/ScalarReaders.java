package dev.varve.records.internal.typed;

import static java.time.ZoneOffset.UTC;
import static java.util.Map.entry;

import dev.varve.encoding.Json;
import dev.varve.encoding.spi.ExactNumbers;
import dev.varve.error.VarveException;
import dev.varve.schema.ColumnType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads numbers, text, times and the other single values, from a column's value or from their form
 * in JSON. No digit is ever dropped.
 */
final class ScalarReaders {
  private static final Map<Class<?>, Function<Object, Object>> BY_CLASS =
      Map.ofEntries(
          entry(Object.class, stored -> stored),
          entry(Json.class, Json::of),
          entry(String.class, ColumnType.TEXT::convert),
          entry(Boolean.class, ColumnType.BOOL::convert),
          entry(Byte.class, stored -> number(stored).byteValueExact()),
          entry(Short.class, stored -> number(stored).shortValueExact()),
          entry(Integer.class, ColumnType.INT32::convert),
          entry(Long.class, ColumnType.INT64::convert),
          entry(BigInteger.class, stored -> number(stored).toBigIntegerExact()),
          entry(BigDecimal.class, ScalarReaders::number),
          entry(Float.class, stored -> allDigits(stored, BigDecimal::floatValue)),
          entry(Double.class, stored -> allDigits(stored, BigDecimal::doubleValue)),
          entry(byte[].class, ColumnType.BYTES::convert),
          entry(UUID.class, ColumnType.UUID::convert),
          entry(LocalDate.class, stored -> LocalDate.parse(text(stored))),
          entry(Instant.class, stored -> Instant.parse(text(stored))),
          entry(OffsetDateTime.class, time(at -> at.atOffset(UTC), OffsetDateTime::parse)),
          entry(ZonedDateTime.class, time(at -> at.atZone(UTC), ZonedDateTime::parse)),
          entry(
              LocalDateTime.class,
              time(at -> LocalDateTime.ofInstant(at, UTC), LocalDateTime::parse)));

  private ScalarReaders() {}

  /** Null if the class is not that of a single value. */
  static @Nullable ValueReader of(Class<?> type) {
    Class<?> boxed = JavaTypes.boxed(type);
    Function<Object, Object> convert = BY_CLASS.get(boxed);
    if (convert == null) {
      return null;
    }
    return stored -> {
      if (stored == null ? !type.isPrimitive() : boxed.isInstance(stored)) {
        return stored;
      }
      try {
        if (stored != null) {
          return convert.apply(stored);
        }
      } catch (VarveException | ArithmeticException | DateTimeException doesNotFit) {
        // Reported below, in the same words for every cause.
      }
      throw MappingException.doesNotFit(stored, type.getSimpleName());
    };
  }

  private static String text(Object stored) {
    return (String) ColumnType.TEXT.convert(stored);
  }

  /** A number may be text, as it is in the name of a JSON member. */
  private static BigDecimal number(Object stored) {
    return stored instanceof BigDecimal number ? number : ExactNumbers.parse(text(stored));
  }

  /** The nearest float or double, if that has the number's digits: 0.1 fits, and 2^53 + 1 not. */
  private static Number allDigits(Object stored, Function<BigDecimal, Number> nearest) {
    BigDecimal number = number(stored);
    Number near = nearest.apply(number);
    if (ExactNumbers.exact(near).compareTo(number) != 0) {
      MathContext digits = new MathContext(number.stripTrailingZeros().precision());
      if (new BigDecimal(near.doubleValue(), digits).compareTo(number) != 0) {
        throw new ArithmeticException();
      }
    }
    return near;
  }

  /** A timestamp column has no offset, so it is read in UTC. Text in JSON keeps its own. */
  private static Function<Object, Object> time(
      Function<Instant, Object> fromColumn, Function<String, Object> fromText) {
    return stored ->
        stored instanceof Instant at ? fromColumn.apply(at) : fromText.apply(text(stored));
  }
}
