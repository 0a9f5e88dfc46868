package dev.varve.records;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.varve.encoding.Json;
import dev.varve.paging.Page;
import dev.varve.testing.InMemoryFixture;
import java.time.DayOfWeek;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Jackson 2 and 3 as they come, with no module and no setting. */
class JacksonTest extends InMemoryFixture {
  enum Jackson {
    TWO,
    THREE;

    String write(Object value) throws Exception {
      return this == TWO
          ? new ObjectMapper().writeValueAsString(value)
          : new tools.jackson.databind.ObjectMapper().writeValueAsString(value);
    }

    <T> T read(String json, Class<T> type) throws Exception {
      return this == TWO
          ? new ObjectMapper().readValue(json, type)
          : new tools.jackson.databind.ObjectMapper().readValue(json, type);
    }
  }

  record Client(String id, Json settings) {}

  /** As the HTTP API writes it. */
  private static final String ROW =
      """
      {"id":"9007199254740993","small":7,"price":"12.50","real":0.1,"odd":"NaN","on":true,\
      "at":"2026-01-31T12:00:00.000001Z","day":"2026-01-31","raw":"AQID",\
      "ref":"00000000-0000-0001-0000-000000000002","extra":{"a":[1,null,"x"]},"note":null}""";

  private final Table<Row> rows = acme.table("t");

  @BeforeEach
  void declare() {
    catalog.ensure(
        schema(
            "t",
            "id int64 key",
            "small int32",
            "price decimal(6,2)",
            "real float64",
            "odd float64",
            "on bool",
            "at timestamp",
            "day date",
            "raw bytes",
            "ref uuid",
            "extra json",
            "note text"));
  }

  @ParameterizedTest
  @EnumSource
  void jsonIsWrittenAsItselfWithEveryDigit(Jackson jackson) throws Exception {
    for (String text :
        List.of(
            "{\"a\":[1,2.50,null],\"b\":0.1234567890123456789012345}",
            "[]",
            "\"text\"",
            "12345678901234567890123",
            "true",
            "null")) {
      assertThat(jackson.write(Json.parse(text))).isEqualTo(text);
      assertThat(jackson.write(new Client("c", Json.parse(text))))
          .isEqualTo("{\"id\":\"c\",\"settings\":" + text + "}");
    }
  }

  @ParameterizedTest
  @EnumSource
  void jsonIsReadFromARequestBody(Jackson jackson) throws Exception {
    for (String text : List.of("{\"a\":[1,2.5,null],\"tree\":{}}", "[1]", "\"{}\"", "7", "false")) {
      assertThat(jackson.read("{\"id\":\"c\",\"settings\":" + text + "}", Client.class))
          .isEqualTo(new Client("c", Json.parse(text)));
    }
  }

  @Test
  void aMapperThatReadsDecimalsKeepsEveryDigit() throws Exception {
    String text = "[0.1234567890123456789012345]";
    ObjectMapper exact =
        new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

    assertThat(exact.readValue(text, Json.class)).hasToString(text);
  }

  @ParameterizedTest
  @EnumSource
  void aRowOfEveryTypeIsReadStoredAndWrittenAgain(Jackson jackson) throws Exception {
    rows.put(jackson.read(ROW, Row.class));

    assertThat(jackson.write(rows.get(9007199254740993L).orElseThrow())).isEqualTo(ROW);
    assertThat(Json.parse(jackson.write(rows.page(Query.all()))))
        .isEqualTo(Json.parse("{\"items\":[" + ROW + "],\"cursor\":null}"));
  }

  @ParameterizedTest
  @EnumSource
  void aRowThatIsYetToBeStoredIsWrittenWithItsPlainValues(Jackson jackson) throws Exception {
    Row row = row("a", Optional.empty(), "b", DayOfWeek.MONDAY, "c", List.of(1, 2));

    assertThat(jackson.write(row)).isEqualTo("{\"a\":null,\"b\":\"MONDAY\",\"c\":[1,2]}");
  }

  @ParameterizedTest
  @EnumSource
  void aPageOfRecordsHasItsItemsAndItsCursor(Jackson jackson) throws Exception {
    Page<Client> page = Page.of(List.of(new Client("c", Json.parse("{}"))), "next");

    assertThat(Json.parse(jackson.write(page)))
        .hasToString("{\"cursor\":\"next\",\"items\":[{\"id\":\"c\",\"settings\":{}}]}");
  }
}
