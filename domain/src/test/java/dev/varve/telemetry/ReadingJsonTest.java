package dev.varve.telemetry;

import static dev.varve.testing.InMemoryFixture.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.encoding.Json;
import dev.varve.error.ErrorCode;
import dev.varve.telemetry.spi.ReadingJson;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReadingJsonTest {
  private static TelemetryRecord read(String time, String measurement) {
    String json = "{\"id\": \"r\", \"subject\": \"s\", \"timestamp\": \"%s\", \"measurement\": %s}";
    return ReadingJson.read(Json.parse(json.formatted(time, measurement)).toTree());
  }

  @Test
  void aTreeIsTheRecordThatItSpells() {
    assertThat(read("2026-01-01T01:00:00+01:00", "{\"v\": 1.50}"))
        .isEqualTo(
            TelemetryRecord.of("r", Instant.parse("2026-01-01T00:00:00Z"), "s", Map.of("v", 1.5)));
  }

  @Test
  void aRefusalNamesTheRecord() {
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> read("soon", "{}"))
        .hasMessageStartingWith("Cannot ingest record \"r\"");
    for (String measurement : new String[] {"null", "4", "[]"}) {
      assertRefused(ErrorCode.INVALID_ARGUMENT, () -> read("2026-01-01", measurement))
          .hasMessageStartingWith(
              "Cannot ingest record \"r\": its measurement is not a JSON object");
    }
  }
}
