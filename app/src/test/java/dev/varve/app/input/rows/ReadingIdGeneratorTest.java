package dev.varve.app.input.rows;

import static org.assertj.core.api.Assertions.assertThat;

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
}
