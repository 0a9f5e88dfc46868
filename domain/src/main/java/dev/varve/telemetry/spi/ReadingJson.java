package dev.varve.telemetry.spi;

import dev.varve.encoding.Json;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.schema.ColumnType;
import dev.varve.telemetry.TelemetryRecord;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds a {@link TelemetryRecord} from parsed JSON. */
public final class ReadingJson {
  private ReadingJson() {}

  /** Reads an object of {@code id}, {@code timestamp}, {@code subject} and {@code measurement}. */
  @SuppressWarnings("unchecked") // the names in a parsed object are strings
  public static TelemetryRecord read(@Nullable Object tree) {
    try {
      JsonObject record =
          JsonObject.of(tree, "the record", "id", "timestamp", "subject", "measurement");
      String id = record.text("id");
      Instant time = (Instant) ColumnType.TIMESTAMP.convert(record.text("timestamp"));
      String subject = record.text("subject");
      Object measurement = record.get("measurement");
      return measurement instanceof Map
          ? TelemetryRecord.of(id, time, subject, (Map<String, ?>) measurement)
          : TelemetryRecord.of(id, time, subject, Json.of(measurement));
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during(
          TelemetryNames.ingesting(
              tree instanceof Map<?, ?> members && members.get("id") instanceof String id
                  ? id
                  : null));
    }
  }
}
