package dev.varve.schema;

import static dev.varve.testing.InMemoryFixture.assertRefused;
import static dev.varve.testing.InMemoryFixture.schema;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.error.ErrorCode;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FingerprintTest {
  private static final String CLIENTS =
      """
      {"name": "clients", "version": 2,
       "columns": [{"name": "id", "type": "text", "not_null": true},
                   {"name": "contact", "type": "text", "renamed_from": "email"},
                   {"name": "credit", "type": "decimal(12,2)", "not_null": true, "default": "0"}],
       "primary_key": ["id"],
       "indexes": [{"name": "by_contact", "columns": ["contact"], "unique": true}]}
      """;

  /** The snapshot was written out by hand, and hashed with sha256sum. */
  @Test
  void aKnownSchemaKeepsItsSnapshotAndFingerprint() {
    TableSchema clients = TableSchema.parse(CLIENTS);

    assertThat(new String(clients.snapshot(), UTF_8))
        .isEqualTo(
            """
        {"algorithm":1,"columns":[{"name":"contact","not_null":false,"type":"text"},\
        {"default":"0.00","name":"credit","not_null":true,"type":"decimal(12,2)"},\
        {"name":"id","not_null":true,"type":"text"}],\
        "indexes":[{"columns":["contact"],"name":"by_contact","unique":true}],\
        "name":"clients","primary_key":["id"]}""");
    assertThat(clients.hash())
        .isEqualTo("f3e4c2d12c001a25a8e85050bc97f36f9c5f21b0386985975582760ae6e714ba");
    assertThat(clients.fingerprint()).hasToString("0xf3e4c2d12c001a25");
    assertThat(TableSchema.parse(new String(clients.snapshot(), UTF_8))).isEqualTo(clients);
  }

  @Test
  void orderSpellingVersionAndRenamesDoNotCount() {
    TableSchema respelt =
        TableSchema.parse(
            """
        {"indexes": [{"unique": true, "columns": ["contact"], "name": "by_contact"}], "primary_key": ["id"],
         "columns": [{"default": 0.0, "type": "DECIMAL( 12, 2 )", "not_null": true, "name": "credit"},
                     {"name": "contact", "type": "Text", "not_null": false}, {"name": "id", "type": "text"}],
         "name": "clients"}
        """);

    assertThat(respelt.fingerprint()).hasToString("0xf3e4c2d12c001a25");
    assertThat(schema("t", "a text key", "b text", "index a", "index b").fingerprint())
        .isEqualTo(schema("t", "b text", "a text key", "index b", "index a").fingerprint());
  }

  @Test
  void everythingWithMeaningCounts() {
    assertThat(
            Stream.of(
                    schema("t", "a text key", "b text key", "c decimal(5,2)"),
                    schema("u", "a text key", "b text key", "c decimal(5,2)"),
                    schema("t", "b text key", "a text key", "c decimal(5,2)"),
                    schema("t", "a text key", "b text not_null", "c decimal(5,2)"),
                    schema("t", "a text(9) key", "b text key", "c decimal(5,2)"),
                    schema("t", "a text key", "b text key", "C decimal(5,2)"),
                    schema("t", "a text key", "b text key", "c decimal(6,2)"),
                    schema("t", "a text key", "b text key", "c decimal(5,3)"),
                    schema("t", "a text key", "b text key", "c decimal(5,2) not_null"),
                    schema("t", "a text key", "b text key", "c decimal(5,2) =0"),
                    schema("t", "a text key", "b text key", "c decimal(5,2)", "index c a"),
                    schema("t", "a text key", "b text key", "c decimal(5,2)", "index a c"),
                    schema("t", "a text key", "b text key", "c decimal(5,2)", "unique a c"),
                    schema("t", "a text key", "b text key", "c decimal(5,2)").toBuilder()
                        .check("c > 0")
                        .build())
                .map(TableSchema::fingerprint))
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"decimal(12,2)\"|\"money\"|money",
        "\"default\": \"0\"|\"default\": \"0.001\"|0.001",
        "[\"id\"]|[\"nope\"]|nope",
        "[\"contact\"]|[\"nope\"]|nope",
        "\"name\": \"credit\"|\"name\": \"id\"|id",
        "\"unique\"|\"uniq\"|uniq",
        "\"version\": 2|\"version\": -2|version"
      })
  void aBadSchemaIsRefusedWithItsFault(String good, String bad, String named) {
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> TableSchema.parse(CLIENTS.replace(good, bad)))
        .hasMessageContaining(named);
  }

  @Test
  void columnsAndIndexesHaveLimits() {
    TableSchema.Builder wide = TableSchema.builder("t").primaryKey("c0");
    IntStream.range(0, 1_000).forEach(i -> wide.column("c" + i, ColumnType.INT32));
    IntStream.range(0, 64).forEach(i -> wide.index(Index.of("i" + i, "c" + i)));
    TableSchema full = wide.build();

    assertRefused(
            ErrorCode.TOO_LARGE, () -> full.toBuilder().column("more", ColumnType.BOOL).build())
        .hasMessageContaining("columns");
    assertRefused(
            ErrorCode.TOO_LARGE, () -> full.toBuilder().index(Index.of("more", "c99")).build())
        .hasMessageContaining("indexes");
  }
}
