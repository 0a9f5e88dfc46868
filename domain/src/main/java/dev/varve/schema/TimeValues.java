package dev.varve.schema;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Converts text and {@code java.time} values to timestamps and dates. A null result means that the
 * value does not fit.
 */
final class TimeValues {
  private static final Instant FIRST = Instant.parse("0001-01-01T00:00:00Z");
  private static final Instant LAST = Instant.parse("9999-12-31T23:59:59.999999Z");

  /** RFC 3339, and what SQL engines print: a space for the T, a short offset, or none for UTC. */
  private static final Pattern TIMESTAMP =
      Pattern.compile(
          "(\\d{4}-\\d\\d-\\d\\d)"
              + "(?:[Tt ](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?) ?([Zz]|[+-]\\d\\d(?::?\\d\\d)?)?)?");

  private TimeValues() {}

  static @Nullable Instant timestamp(Object value) {
    Instant time = instant(value);
    if (time == null) {
      return null;
    }
    Instant kept = time.truncatedTo(ChronoUnit.MICROS);
    return kept.isBefore(FIRST) || kept.isAfter(LAST) ? null : kept;
  }

  private static @Nullable Instant instant(Object value) {
    if (value instanceof String text) {
      Matcher parts = TIMESTAMP.matcher(text);
      if (!parts.matches()) {
        return null;
      }
      String time = Objects.requireNonNullElse(parts.group(2), "00:00");
      String zone = Objects.requireNonNullElse(parts.group(3), "Z").toUpperCase(Locale.ROOT);
      return LocalDateTime.parse(parts.group(1) + "T" + time).toInstant(ZoneOffset.of(zone));
    } else if (value instanceof OffsetDateTime || value instanceof ZonedDateTime) {
      return Instant.from((Temporal) value);
    } else if (value instanceof LocalDateTime local) {
      return local.toInstant(ZoneOffset.UTC);
    }
    return value instanceof Instant instant ? instant : null;
  }

  static @Nullable LocalDate date(Object value) {
    Object read = value instanceof String text ? LocalDate.parse(text) : value;
    return read instanceof LocalDate date && date.getYear() >= 1 && date.getYear() <= 9999
        ? date
        : null;
  }
}
