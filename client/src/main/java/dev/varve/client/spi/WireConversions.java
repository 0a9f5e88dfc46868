package dev.varve.client.spi;

import com.google.protobuf.Timestamp;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.paging.Page;
import dev.varve.schema.Fingerprint;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Protobuf conversions that all services share: timestamps, durations, enums, optional fields and
 * pages. Reading rejects a value that is out of range or unknown.
 */
public final class WireConversions {
  private WireConversions() {}

  /** Protobuf's empty string is the domain's null. */
  public static @Nullable String orNull(String text) {
    return text.isEmpty() ? null : text;
  }

  public static String orEmpty(@Nullable Object value) {
    return Objects.toString(value, "");
  }

  public static OptionalLong optional(boolean present, long value) {
    return present ? OptionalLong.of(value) : OptionalLong.empty();
  }

  /** Calls a builder's setter, unless there is nothing to set. */
  public static <T> void set(@Nullable T value, Consumer<T> setter) {
    if (value != null) {
      setter.accept(value);
    }
  }

  public static <A, B> List<B> each(List<A> items, Function<A, B> convert) {
    return items.stream().map(convert).toList();
  }

  public static <A, B> Page<B> page(List<A> items, String cursor, Function<A, B> convert) {
    return Page.of(each(items, convert), orNull(cursor));
  }

  /** A constant as JSON spells it, such as {@code column_added}. */
  public static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  public static <E extends Enum<E>> E named(Class<E> type, String name) {
    try {
      return Enum.valueOf(type, name.toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException unknown) {
      throw Errors.invalid(
          "read " + Errors.quote(name),
          "this Varve knows no " + type.getSimpleName().toLowerCase(Locale.ROOT) + " of that name",
          "Correct it, or upgrade Varve");
    }
  }

  public static @Nullable Fingerprint fingerprint(String text) {
    return text.isEmpty() ? null : Fingerprint.parse(text);
  }

  public static Timestamp write(Instant time) {
    return Timestamp.newBuilder()
        .setSeconds(time.getEpochSecond())
        .setNanos(time.getNano())
        .build();
  }

  public static Instant read(Timestamp time) {
    try {
      return Instant.ofEpochSecond(time.getSeconds())
          .with(ChronoField.NANO_OF_SECOND, time.getNanos());
    } catch (DateTimeException e) {
      throw new InvalidValueException(
          "a Timestamp is out of range", "Give seconds since 1970, and nanos from 0 to 999999999");
    }
  }

  public static com.google.protobuf.Duration write(Duration span) {
    // Protobuf gives both parts the same sign; Java's nanoseconds are never negative.
    boolean borrowed = span.isNegative() && span.getNano() > 0;
    return com.google.protobuf.Duration.newBuilder()
        .setSeconds(span.getSeconds() + (borrowed ? 1 : 0))
        .setNanos(span.getNano() - (borrowed ? 1_000_000_000 : 0))
        .build();
  }

  public static Duration read(com.google.protobuf.Duration span) {
    try {
      return Duration.ofSeconds(span.getSeconds(), span.getNanos());
    } catch (ArithmeticException e) {
      throw new InvalidValueException("a Duration is out of range", "Give a shorter one");
    }
  }

  /** For a {@code oneof} that must have one of its fields. */
  public static InvalidValueException unset(String message, String fields) {
    return new InvalidValueException(message + " has none of " + fields, "Set one");
  }
}
