package dev.varve.rollout;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.StoredValues;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.VarveLimits;
import dev.varve.testing.InMemoryFixture;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A parked event keeps its numbers as decimals, since it has no column to give them a type. */
class ParkedNumbersTest extends InMemoryFixture {
  private static final String LONGEST = "1." + "1".repeat(VarveLimits.NUMBER_DIGITS - 1);

  private void park(String number) {
    String json = "{\"id\":\"e\",\"table\":\"t\",\"type\":\"insert\",\"row\":{\"id\":1,\"x\":%s}}";
    assertThat(acme.events().apply(Event.ofJson(json.formatted(number))).outcome())
        .isEqualTo(EventResult.Outcome.PARKED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"5e-324", "-2.2250738585072014e-308", "1.7976931348623157e308"})
  void theExtremeDoublesReachTheirColumn(String number) {
    park(number);
    catalog.ensure(schema("t", "id int64 key", "x float64"));
    assertThat(acme.table("t").get(1).orElseThrow().get("x")).isEqualTo(Double.valueOf(number));
  }

  @Test
  void theLargestAndSmallestScalesReadBack() {
    for (String number :
        List.of(LONGEST + "e-" + VarveLimits.NUMBER_EXPONENT, "1e" + VarveLimits.NUMBER_EXPONENT)) {
      Object value = JsonReader.parse(number);
      byte[] stored = StoredValues.write(new ByteWriter(), value).toChecksummedBytes();
      assertThat(StoredValues.read(ByteReader.checksummed(stored, "a value"))).isEqualTo(value);
    }
  }
}
