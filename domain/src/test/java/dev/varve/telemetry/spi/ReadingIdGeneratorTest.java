package dev.varve.telemetry.spi;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReadingIdGeneratorTest {
  @Test
  void equalRowsGetDistinctIdsHoweverFarApart() {
    ReadingIdGenerator ids = new ReadingIdGenerator();
    List<String> given =
        IntStream.concat(IntStream.range(0, 66_000), IntStream.of(0, 0, 65_999))
            .mapToObj(second -> ids.next("s", Instant.ofEpochSecond(second), Map.of()))
            .toList();
    assertThat(new HashSet<>(given).size()).isEqualTo(66_003);
    assertThat(given.get(66_002)).isEqualTo(given.get(65_999) + "-2");
  }

  @Test
  void anIdDependsOnTheValuesAndNotOnHowTheyAreWritten() {
    String id = firstId("Boiler", Map.of("bar", new BigDecimal("1.50")));

    assertThat(id).matches("1970-01-01T00:00:00Z-[0-9a-f]{16}");
    assertThat(firstId("boiler", Map.of("bar", new BigDecimal("1.5")))).isEqualTo(id);
    assertThat(firstId("boiler", Map.of("bar", new BigDecimal("1.6")))).isNotEqualTo(id);
    assertThat(firstId("pump", Map.of("bar", new BigDecimal("1.5")))).isNotEqualTo(id);
  }

  private static String firstId(String subject, Map<String, Object> measurement) {
    return new ReadingIdGenerator().next(subject, Instant.EPOCH, measurement);
  }
}
