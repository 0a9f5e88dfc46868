package dev.varve.records;

import static dev.varve.records.Filter.eq;
import static dev.varve.records.Query.where;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.varve.Tenant;
import dev.varve.encoding.Json;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Space;
import dev.varve.storage.internal.Keyspace;
import dev.varve.testing.InMemoryFixture;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RowsTest extends InMemoryFixture {
  private final Table<Row> table = acme.table("t");

  static Stream<Arguments> values() {
    return Stream.of(
        arguments("bool", "true", true),
        arguments("int32", "-2147483648", Integer.MIN_VALUE),
        arguments("int64", "9223372036854775807", Long.MAX_VALUE),
        arguments("uint64", "18446744073709551615", new BigInteger("18446744073709551615")),
        arguments("float64", "NaN", Double.NaN),
        arguments("float64", -0.0, 0.0),
        arguments("decimal(5,2)", "1.5", new BigDecimal("1.50")),
        arguments("text(2)", "\0\ud83d\ude00", "\0\ud83d\ude00"),
        arguments("bytes", "AP8=", new byte[] {0, -1}),
        arguments(
            "timestamp",
            "2026-01-01T01:00:00.000001+01:00",
            Instant.parse("2026-01-01T00:00:00.000001Z")),
        arguments("date", "0001-01-01", LocalDate.of(1, 1, 1)),
        arguments("uuid", "FFFFFFFF-0000-0000-0000-000000000001", new UUID(0xffffffff00000000L, 1)),
        arguments("json", Map.of("a", List.of(1)), Json.parse("{\"a\":[1]}")));
  }

  @ParameterizedTest
  @MethodSource("values")
  void everyTypeServesAsKeyValueAndIndex(String type, Object given, Object read) {
    catalog.ensure(schema("t", "k " + type + " key", "v " + type, "index v"));
    table.put(row("k", given, "v", given));

    assertThat(table.get(given)).contains(row("k", read, "v", read));
    assertThat(table.query(where(eq("v", given)).orderByDescending("v")))
        .containsExactly(row("k", read, "v", read));
    assertThat(table.delete(read)).isTrue();
    assertThat(storedKeys(Keyspace.Family.ROW) + storedKeys(Keyspace.Family.INDEX)).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "bool,yes",
    "int32,2147483648",
    "int64,1.5",
    "uint64,-1",
    "float64,1e309",
    "'decimal(5,2)',0.001",
    "'decimal(5,2)',1000",
    "text(2),abc",
    "text,\ud83d",
    "bytes,%%",
    "timestamp,2026-02-30T00:00:00Z",
    "date,2026-1-1",
    "uuid,1-1-1-1-1"
  })
  void aValueThatDoesNotFitIsRefusedWithItsPlaceAndNothingIsWritten(String type, String value) {
    catalog.ensure(schema("t", "id int32 key", "v " + type));

    assertRefused(
            ErrorCode.INVALID_ARGUMENT,
            () -> table.putAll(List.of(row("id", 1), row("id", 2, "v", value))))
        .isInstanceOfSatisfying(
            VarveException.class,
            failure ->
                assertThat(failure.context())
                    .containsEntry("row", "2")
                    .containsEntry("column", "v"));
    assertThat(table.get(1)).isEmpty();
  }

  @Test
  void aDefaultFillsAColumnThatIsLeftOutButNotANull() {
    catalog.ensure(schema("t", "id int32 key", "a text =x", "b text not_null"));
    table.putAll(List.of(row("id", 1, "b", ""), row("id", 2, "a", null, "b", "")));

    assertThat(table.query(Query.all()).map(row -> row.get("a"))).containsExactly("x", null);
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> table.put(row("id", 3)))
        .hasMessageContaining("column b");
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> table.put(row("id", 3, "b", "", "c", 1)))
        .hasMessageContaining("\"c\"");
  }

  @Test
  void aRowOfOneMebibyteRoundTripsAndLeavesNoPieceBehind() {
    catalog.ensure(schema("t", "id text key", "v text"));
    int keys = allKeys();
    Row largest = row("id", "k", "v", "x".repeat((1 << 20) - 1));
    table.put(largest);

    assertThat(table.get("k")).contains(largest);
    assertThat(table.query(Query.all())).containsExactly(largest);
    assertRefused(ErrorCode.TOO_LARGE, () -> table.put(largest.with("id", "kk")))
        .hasMessageContaining("1 MiB");
    table.put(row("id", "k", "v", "small"));
    assertThat(allKeys()).isEqualTo(keys + 1);
  }

  private int allKeys() {
    return store.read(
        snapshot ->
            snapshot
                .scan(
                    new Scan(
                        Range.all(new Partition("acme"), Space.STATE),
                        false,
                        1_000,
                        Integer.MAX_VALUE))
                .entries()
                .size());
  }

  @Test
  void keysIndexEntriesAndTransactionsHaveLimits() {
    catalog.ensure(schema("t", "id text key", "a text", "v text", "unique a"));
    table.put(row("id", "k".repeat(1_500), "a", "a".repeat(1_500)));
    table.putAll(IntStream.range(0, 10_000).mapToObj(i -> row("id", "" + i)).toList());

    assertRefused(ErrorCode.TOO_LARGE, () -> table.put(row("id", "k".repeat(1_501))))
        .hasMessageContaining("1500");
    assertRefused(ErrorCode.TOO_LARGE, () -> table.put(row("id", "k", "a", "a".repeat(1_501))))
        .hasMessageContaining("one_a");
    assertRefused(
            ErrorCode.TOO_LARGE, () -> table.putAll(Collections.nCopies(10_001, row("id", "k"))))
        .hasMessageContaining("10,000");
    String large = "x".repeat(1_000_000);
    assertRefused(
            ErrorCode.TOO_LARGE,
            () ->
                table.putAll(
                    IntStream.range(0, 5).mapToObj(i -> row("id", "" + i, "v", large)).toList()))
        .hasMessageContaining("4 MiB");
  }

  @Test
  void aUniqueIndexAllowsNullsAndSwapsButNoSecondHolder() {
    catalog.ensure(schema("t", "id int32 key", "a text", "unique a"));
    table.putAll(
        List.of(row("id", 1, "a", "x"), row("id", 2, "a", "y"), row("id", 3), row("id", 4)));
    table.putAll(List.of(row("id", 1, "a", "y"), row("id", 2, "a", "x")));

    assertRefused(ErrorCode.ALREADY_EXISTS, () -> table.put(row("id", 3, "a", "x")))
        .hasMessageContaining("(2)");
    assertRefused(
        ErrorCode.ALREADY_EXISTS,
        () -> table.putAll(List.of(row("id", 5, "a", "z"), row("id", 6, "a", "z"))));
    table.delete(2);
    table.put(row("id", 3, "a", "x"));
    assertThat(storedKeys(Keyspace.Family.INDEX)).isEqualTo(3);
  }

  @Test
  void tenantsWhoseNamesStartAlikeShareNothing() {
    List<Tenant> tenants = Stream.of("a", "a-b", "ab", "a.b").map(this::createTenant).toList();
    for (Tenant tenant : tenants) {
      tenant.catalog().ensure(schema("t", "id int32 key", "owner text"));
      tenant
          .table("t")
          .putAll(
              List.of(row("id", 1, "owner", tenant.name()), row("id", 2, "owner", tenant.name())));
    }
    String cursor = tenants.get(1).table("t").page(Query.all().pageSize(1)).cursor();
    tenants.get(0).catalog().drop("t");

    for (Tenant tenant : tenants.subList(1, 4)) {
      assertThat(tenant.table("t").query(Query.all()).map(row -> row.get("owner")))
          .containsExactly(tenant.name(), tenant.name());
      assertThat(tenant.ledger().entries().map(LedgerEntry::tenantId))
          .hasSize(3)
          .containsOnly(tenant.name());
    }
    assertRefused(
        ErrorCode.INVALID_ARGUMENT,
        () -> tenants.get(2).table("t").page(Query.all().after(cursor)));
  }

  @Test
  void aRequestIsOneLedgerEntryWithKeysAndHashesButNoValues() {
    catalog.ensure(schema("t", "id int64 key", "secret text"));
    table.put(row("id", 1));
    WriteResult result =
        acme.write(
            new WriteBatch()
                .put("t", row("id", 2, "secret", "s3cret"))
                .delete("t", 1)
                .delete("t", 9));

    assertThat(List.of(result.written(), result.deleted(), result.seq().orElseThrow()))
        .containsExactly(1L, 1L, acme.ledger().size());
    assertThat(acme.ledger().entries(4, 9).map(LedgerEntry::payloadJson))
        .containsExactly(
            "{\"tables\":[{\"deleted\":[{\"key\":[\"1\"]}],\"generation\":1,\"put\":[{\"hash\":\""
                + Hash.of("{\"id\":\"2\",\"secret\":\"s3cret\"}")
                + "\",\"key\":[\"2\"]}],\"table\":\"t\"}]}");
  }

  @Test
  void aBatchCommitsOnlyIfItsConditionsHold() {
    catalog.ensure(schema("t", "id int32 key", "v int32"));
    table.put(row("id", 1, "v", 1));
    String etag = table.get(1).orElseThrow().etag();
    acme.write(
        new WriteBatch()
            .requireEtag("t", etag, 1)
            .requireAbsent("t", 2)
            .put("t", row("id", 1, "v", 2)));

    for (WriteBatch stale :
        List.of(
            new WriteBatch().requireEtag("t", etag, 1),
            new WriteBatch().requireAbsent("t", 1),
            new WriteBatch().requirePresent("t", 2))) {
      assertRefused(ErrorCode.CONFLICT, () -> acme.write(stale.put("t", row("id", 3))));
    }
    assertThat(table.query(Query.all())).containsExactly(row("id", 1, "v", 2));
  }

  @Test
  void anIdempotencyKeyReturnsTheFirstResultForADayAndRefusesAnotherRequest() {
    catalog.ensure(schema("t", "id int32 key", "v int32"));
    WriteBatch first = new WriteBatch().put("t", row("id", 1, "v", 1));
    WriteResult result = acme.withIdempotencyKey("k").write(first);
    table.put(row("id", 1, "v", 2));
    time.advance(Duration.ofHours(23));

    assertThat(open(store, 2).tenant("acme").withIdempotencyKey("k").write(first))
        .isEqualTo(result);
    assertThat(table.get(1)).contains(row("id", 1, "v", 2));
    assertRefused(
        ErrorCode.INVALID_ARGUMENT,
        () -> acme.withIdempotencyKey("k").table("t").put(row("id", 1, "v", 3)));
    time.advance(Duration.ofDays(2));
    acme.withIdempotencyKey("k").table("t").put(row("id", 1, "v", 3));
    assertThat(storedKeys(Keyspace.Family.RECEIPT)).isEqualTo(1);
  }
}
