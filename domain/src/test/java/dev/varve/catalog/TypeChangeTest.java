package dev.varve.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.StoreAdmin;
import dev.varve.backup.Finding;
import dev.varve.encoding.Json;
import dev.varve.error.ErrorCode;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Update;
import dev.varve.records.WriteBatch;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.testing.InMemoryFixture;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TypeChangeTest extends InMemoryFixture {
  private static final String UPPER = "0F8FAD5B-D9CB-469F-A165-70867728950E";

  private final Table<Row> table = acme.table("t");

  private static TableSchema typed(String type, String... more) {
    return schema(
        "t",
        Stream.concat(Stream.of("id int32 key", "v " + type), Stream.of(more))
            .toArray(String[]::new));
  }

  private static Object value(String type, String text) {
    return type.equals("json") ? Json.parse(text) : ColumnType.parse(type).convert(text);
  }

  private void assertSound() {
    List<Finding> findings = new ArrayList<>();
    StoreAdmin.open(store, time).check(findings::add);
    assertThat(findings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          text | 0F8FAD5B-D9CB-469F-A165-70867728950E | uuid | 0f8fad5b-d9cb-469f-a165-70867728950e
          text | {"b": 1, "a": [1.50]} | json | {"a":[1.50],"b":1}
          text | -12 | int32 | -12
          text | 1.5 | decimal(5,2) | 1.50
          text | 0.1 | float64 | 0.1
          text | true | bool | true
          text | 2026-01-31T12:00:00+02:00 | timestamp | 2026-01-31T10:00:00Z
          text | 2026-01-31 | date | 2026-01-31
          text | hi | bytes | aGk=
          bytes | aGk= | text | hi
          int64 | 9007199254740993 | text | 9007199254740993
          int64 | 9007199254740993 | json | 9007199254740993
          int64 | 3 | float64 | 3
          int32 | 1 | bool | true
          decimal(5,2) | 1.5 | text | 1.50
          float64 | 2.5 | decimal(5,2) | 2.50
          float64 | NaN | text | NaN
          date | 2026-01-31 | timestamp | 2026-01-31T00:00:00Z
          timestamp | 2026-01-31T00:00:00Z | date | 2026-01-31
          uuid | 0f8fad5b-d9cb-469f-a165-70867728950e | text | 0f8fad5b-d9cb-469f-a165-70867728950e
          json | {"a":1} | text | {"a":1}
          json | 7 | int64 | 7
          sql:CITEXT | hi | text | hi
          """)
  void aValueWithAnExactEqualIsConvertedAndIndexed(
      String from, String old, String to, String converted) {
    catalog.ensure(typed(from, "index v"));
    table.putAll(List.of(row("id", 1, "v", value(from, old)), row("id", 2)));

    catalog.ensure(typed(to, "index v"), BREAKING);

    Object expected = value(to, converted);
    assertThat(table.query(Query.where(Filter.eq("v", expected))))
        .containsExactly(row("id", 1, "v", expected));
    assertThat(storedKeys(Keyspace.Family.INDEX)).isEqualTo(2);
    assertSound();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          text | nope | uuid
          text | not json | json
          text | 007 | int32
          text | 1.005 | decimal(5,2)
          text | 2026-01-31T12:00:00.1234567Z | timestamp
          bytes | /w== | text
          int64 | 9007199254740993 | float64
          int64 | 1234 | text(3)
          int32 | 2 | bool
          float64 | 2.5 | int64
          float64 | NaN | json
          timestamp | 2026-01-31T00:00:01Z | date
          date | 2026-01-31 | int64
          json | [7] | int64
          """)
  void aValueWithoutOneRollsTheChangeBackAndItsRowsAreNamed(String from, String old, String to) {
    catalog.ensure(typed(from, "index v"));
    List<Row> rows =
        List.of(
            row("id", 1, "v", value(from, old)),
            row("id", 2, "v", null),
            row("id", 3, "v", value(from, old)));
    table.putAll(rows);

    assertRefused(
            ErrorCode.INCOMPATIBLE_SCHEMA, () -> catalog.ensure(typed(to, "index v"), BREAKING))
        .hasMessageContainingAll("column v", "the rows (1), (3)");

    assertThat(table.query(Query.all())).containsExactlyElementsOf(rows);
    assertSound();
  }

  @ParameterizedTest
  @ValueSource(strings = {"private", "versions"})
  void anAuditedTableChangesTypeToo(String audit) {
    UnaryOperator<TableSchema> audited =
        schema -> TableSchema.parse("{\"audit\":\"" + audit + "\"," + schema.toJson().substring(1));
    catalog.ensure(audited.apply(typed("text", "index v")));
    table.putAll(List.of(row("id", 41, "v", "1"), row("id", 42, "v", "x")));
    assertRefused(
        ErrorCode.INCOMPATIBLE_SCHEMA,
        () -> catalog.ensure(audited.apply(typed("int32", "index v")), BREAKING));
    assertThat(catalog.history("t").get(2).note()).doesNotContain("(42)");

    table.put(row("id", 42, "v", "2"));
    catalog.ensure(audited.apply(typed("int32", "index v")), BREAKING);
    table.update(Update.add("v", 1), 42);

    assertThat(table.query(Query.all().orderBy("v")).map(row -> row.get("v")))
        .containsExactly(1, 3);
    assertSound();
  }

  @Test
  void conversionsAddUpForRowsOfEveryAge() {
    catalog.ensure(schema("t", "id int32 key"));
    table.put(row("id", 0));
    catalog.ensure(typed("date =2026-01-01"));
    table.put(row("id", 1, "v", "2026-01-02"));
    catalog.ensure(typed("timestamp"), BREAKING);
    table.put(row("id", 2, "v", "2026-01-03T04:00:00Z"));
    catalog.ensure(schema("t", "id int32 key", "w text <v"), BREAKING);

    assertThat(open(store, 2).tenant("acme").table("t").query(Query.all()).map(row -> row.get("w")))
        .containsExactly("2026-01-01T00:00:00Z", "2026-01-02T00:00:00Z", "2026-01-03T04:00:00Z");
  }

  @Test
  void whatIsWrittenDuringAChangeThatFailsSurvivesInTheOldType() {
    catalog.ensure(typed("text", "unique v"));
    table.putAll(List.of(row("id", 1, "v", "1"), row("id", 2, "v", "007"), row("id", 3, "v", "3")));
    catalog.ensure(typed("int32", "unique v"), BREAKING.waiting(false));

    table.putAll(List.of(row("id", 1, "v", 10), row("id", 4, "v", 4)));
    assertRefused(ErrorCode.ALREADY_EXISTS, () -> table.put(row("id", 5, "v", 3)));
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> table.put(table.get(2).orElseThrow()));
    assertThat(table.get(3)).contains(row("id", 3, "v", 3));
    assertSound();
    varve.finishBackfills();

    assertThat(table.query(Query.all().orderBy("v")).map(row -> row.get("v")))
        .containsExactly("007", "10", "3", "4");
    assertSound();
    table.put(row("id", 2, "v", "7"));
    catalog.ensure(typed("int32", "unique v"), BREAKING);
    assertThat(table.query(Query.all().orderBy("v")).map(row -> row.get("v")))
        .containsExactly(3, 4, 7, 10);
    assertSound();
  }

  @Test
  void aWriteThatARollbackCouldNotKeepWaitsForTheBackfill() {
    catalog.ensure(typed("int32 not_null"));
    table.put(row("id", 1, "v", 1));
    catalog.ensure(typed("text"), BREAKING.waiting(false));

    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> table.put(row("id", 2, "v", "abc")))
        .hasMessageContaining("backfill");
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> table.put(row("id", 2)))
        .hasMessageContaining("backfill");
    varve.finishBackfills();

    table.putAll(List.of(row("id", 2, "v", "abc"), row("id", 3)));
  }

  @Test
  void valuesThatBecomeEqualBreakAUniqueIndex() {
    catalog.ensure(typed("text", "unique v"));
    table.putAll(
        List.of(row("id", 1, "v", UPPER), row("id", 2, "v", UPPER.toLowerCase(Locale.ROOT))));

    assertRefused(
            ErrorCode.INCOMPATIBLE_SCHEMA,
            () -> catalog.ensure(typed("uuid", "unique v"), BREAKING))
        .hasMessageContainingAll("(1)", "(2)");

    assertThat(table.get(1)).contains(row("id", 1, "v", UPPER));
  }

  @Test
  void aRollbackLeavesNoNullInARequiredColumn() {
    record Narrow(int id, String v) {}
    catalog.ensure(typed("text", "needed text not_null"));
    table.putAll(
        List.of(row("id", 1, "v", "x", "needed", "a"), row("id", 2, "v", "x", "needed", "b")));

    catalog.ensure(typed("text", "unique v"), BREAKING.waiting(false));
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> table.put(row("id", 3)))
        .hasMessageContainingAll("needed", "rolled back");
    assertRefused(
        ErrorCode.INVALID_ARGUMENT,
        () -> acme.write(new WriteBatch().delete("t", 1).put("t", row("id", 1))));
    table.put(row("id", 1, "v", "x"));
    varve.finishBackfills();

    catalog.ensure(typed("text", "needed text", "unique v"), BREAKING.waiting(false));
    assertRefused(
        ErrorCode.INVALID_ARGUMENT, () -> acme.table("t", Narrow.class).insert(new Narrow(3, "y")));
    varve.finishBackfills();

    assertThat(table.query(Query.all()).map(row -> row.get("needed"))).containsExactly("a", "b");
  }
}
