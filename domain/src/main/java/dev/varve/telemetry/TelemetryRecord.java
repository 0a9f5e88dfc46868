package dev.varve.telemetry;

import dev.varve.encoding.Json;
import dev.varve.encoding.spi.ExactNumbers;
import dev.varve.encoding.spi.Utf8;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.schema.ColumnType;
import dev.varve.telemetry.spi.TelemetryNames;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A reading: one timestamped measurement of one subject, such as a sensor. Immutable, and validated
 * when it is made.
 */
public final class TelemetryRecord {
  private static final int PLAIN_DIGITS = 21;

  private final String id;
  private final Instant timestamp;
  private final String subject;
  private final Json measurement;

  private TelemetryRecord(
      String id, Instant timestamp, String subject, @Nullable Object measurement) {
    this.id = TelemetryNames.checked("id", id);
    this.timestamp = (Instant) ColumnType.TIMESTAMP.convert(timestamp);
    this.subject = TelemetryNames.checked("subject", subject);
    if (!(measurement instanceof Map)) {
      throw new InvalidValueException(
          "its measurement is not a JSON object", "Write it like {\"value\": 21.5}");
    }
    this.measurement = Json.of(byValue(measurement, 0));
    if (Utf8.length(id) + Utf8.length(subject) + Utf8.length(this.measurement.toString())
        > VarveLimits.TELEMETRY_RECORD_BYTES) {
      throw new InvalidValueException(
          ErrorCode.TOO_LARGE,
          "it is past the telemetry record limit of 64 KiB",
          "Split its measurement");
    }
  }

  /**
   * Makes a reading.
   *
   * @param id unique within the tenant, of at most 255 bytes
   * @param timestamp kept to the microsecond
   * @param measurement a tree of maps, lists, strings, numbers, booleans and nulls
   */
  public static TelemetryRecord of(
      String id, Instant timestamp, String subject, Map<String, ?> measurement) {
    return checked(id, () -> new TelemetryRecord(id, timestamp, subject, measurement));
  }

  /** Makes a reading whose measurement is a JSON object. */
  public static TelemetryRecord of(String id, Instant timestamp, String subject, Json measurement) {
    return checked(id, () -> new TelemetryRecord(id, timestamp, subject, measurement.toTree()));
  }

  private static TelemetryRecord checked(@Nullable String id, Supplier<TelemetryRecord> make) {
    try {
      return make.get();
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during(TelemetryNames.ingesting(id));
    }
  }

  /** The tree with one spelling for each number, so that 1.50 and 1.5 are the same reading. */
  private static @Nullable Object byValue(@Nullable Object tree, int depth) {
    if (tree instanceof Number number) {
      BigDecimal least = ExactNumbers.exact(number).stripTrailingZeros();
      return least.scale() < 0 && least.precision() - least.scale() <= PLAIN_DIGITS
          ? least.setScale(0)
          : least;
    } else if (depth == VarveLimits.DEPTH) {
      return tree; // the writer refuses what is deeper
    } else if (tree instanceof Map<?, ?> members) {
      Map<Object, @Nullable Object> copy = new HashMap<>();
      members.forEach((name, value) -> copy.put(name, byValue(value, depth + 1)));
      return copy;
    } else if (tree instanceof List<?> items) {
      List<@Nullable Object> copy = new ArrayList<>();
      items.forEach(item -> copy.add(byValue(item, depth + 1)));
      return copy;
    }
    return tree;
  }

  public String id() {
    return id;
  }

  public Instant timestamp() {
    return timestamp;
  }

  public String subject() {
    return subject;
  }

  /** The canonical measurement: members sorted, and numbers exact, without trailing zeros. */
  public Json measurement() {
    return measurement;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TelemetryRecord record
        && id.equals(record.id)
        && timestamp.equals(record.timestamp)
        && subject.equals(record.subject)
        && measurement.equals(record.measurement);
  }

  @Override
  public int hashCode() {
    return Objects.hash(id, timestamp, subject, measurement);
  }

  @Override
  public String toString() {
    return id + " " + timestamp + " " + subject + " " + measurement;
  }
}
