package dev.varve.app.json;

import static com.fasterxml.jackson.annotation.JsonInclude.Include.NON_NULL;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.varve.catalog.Compatibility;
import dev.varve.catalog.EnsureResult;
import dev.varve.encoding.Json;
import dev.varve.error.ErrorCode;
import dev.varve.records.Row;
import dev.varve.rollout.EventResult;
import dev.varve.schema.SchemaChange;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.ReplayResult;
import io.swagger.v3.oas.annotations.media.Schema;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class JsonTextTest {
  record InnerSample(long rowCount, @Nullable String lastNote) {}

  record OuterSample(
      String tableName,
      @JsonUnwrapped @Nullable InnerSample flat,
      @JsonInclude(NON_NULL) @Nullable Long sinceSize,
      @JsonProperty("ruleId") String ruleId,
      @JsonRawValue String rawEvent,
      List<InnerSample> nested,
      @JsonAnyGetter Map<String, String> rest) {}

  @Test
  void recordsAreWrittenAsJacksonWritesThem() throws JsonProcessingException {
    ObjectMapper jackson =
        new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);
    InnerSample inner = new InnerSample(Long.MAX_VALUE, null);
    for (OuterSample sample :
        List.of(
            new OuterSample(
                "a\"b", inner, 3L, "r", "{\"n\":1.50}", List.of(inner), Map.of("keptName", "x")),
            new OuterSample("", null, null, "r", "[]", List.of(), Map.of()))) {
      assertThat(JsonText.of(sample)).isEqualTo(jackson.writeValueAsString(sample));
    }
  }

  @Test
  void aRowKeepsItsColumnNamesNullsAndDigits() {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    values.put("userId", Long.MAX_VALUE);
    values.put("price", new BigDecimal("1.50"));
    values.put("note", null);
    values.put("doc", Json.parse("{\"n\":12345678901234567890}"));
    assertThat(JsonText.of(RowResponse.of(Row.of(values))))
        .isEqualTo(
            """
            {"userId":"9223372036854775807","price":"1.50","note":null,"doc":{"n":12345678901234567890}}""");
  }

  @Test
  void documentedChoicesAreThoseOfTheirEnums() throws NoSuchMethodException {
    assertChoices(ProblemResponse.class, "code", ErrorCode.values());
    assertChoices(ChangeResponse.class, "safety", SchemaChange.Safety.values());
    assertChoices(EnsureResponse.class, "outcome", EnsureResult.Outcome.values());
    assertChoices(CompatibilityResponse.class, "status", Compatibility.Status.values());
    assertChoices(EventResultResponse.class, "outcome", EventResult.Outcome.values());
    assertChoices(IngestResponse.class, "outcome", IngestResult.Outcome.values());
    assertChoices(ReplayedReadingResponse.class, "outcome", ReplayResult.Outcome.values());
  }

  private static void assertChoices(Class<?> response, String component, Enum<?>[] constants)
      throws NoSuchMethodException {
    assertThat(response.getMethod(component).getAnnotation(Schema.class).allowableValues())
        .containsExactlyInAnyOrderElementsOf(Stream.of(constants).map(JsonValues::word).toList());
  }
}
