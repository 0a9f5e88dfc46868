package dev.varve.records;

import static dev.varve.records.Filter.eq;
import static dev.varve.records.Filter.gt;
import static dev.varve.records.Filter.in;
import static dev.varve.records.Filter.ne;
import static dev.varve.records.Filter.not;
import static dev.varve.records.Query.where;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.varve.encoding.Json;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.testing.InMemoryFixture;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Enums, optionals, times, collections and nested records, as components and in filters. */
class JavaValuesTest extends InMemoryFixture {
  enum Status {
    ACTIVE,
    LOCKED {
      @Override
      public String toString() {
        return "not its name";
      }
    }
  }

  record Address(String city, Optional<String> unit, @ColumnName("zip_code") int zip) {
    Address {
      if (zip < 0) {
        throw new IllegalArgumentException("a zip code is not negative");
      }
    }
  }

  record User(
      String id,
      Status status,
      Optional<String> nickname,
      OffsetDateTime seenAt,
      Set<String> roles,
      List<Address> addresses,
      Map<Status, Double> weights) {}

  private static final OffsetDateTime NOON = OffsetDateTime.parse("2026-01-31T12:00:00Z");
  private static final User ADA =
      new User(
          "ada",
          Status.LOCKED,
          Optional.of("A"),
          NOON,
          new LinkedHashSet<>(List.of("write", "read")),
          List.of(new Address("Oslo", Optional.empty(), 150)),
          Map.of(Status.LOCKED, 0.1));
  private static final User BOB =
      new User(
          "bob", Status.ACTIVE, Optional.empty(), NOON.plusHours(1), Set.of(), List.of(), null);

  private Table<User> users;

  @BeforeEach
  void store() {
    catalog.ensure(
        schema(
            "users",
            "id text key",
            "status text",
            "nickname text",
            "seen_at timestamp",
            "roles json",
            "addresses json",
            "weights json",
            "index status"));
    users = acme.table("users", User.class);
    users.putAll(List.of(ADA, BOB));
  }

  @Test
  void recordsComeBackEqualAndAreStoredAsPlainValues() {
    assertThat(users.query(Query.all())).containsExactly(ADA, BOB);
    assertThat(acme.table("users").get("ada"))
        .contains(
            row(
                "id",
                "ada",
                "status",
                "LOCKED",
                "nickname",
                "A",
                "seen_at",
                Instant.parse("2026-01-31T12:00:00Z"),
                "roles",
                Json.parse("[\"read\",\"write\"]"),
                "addresses",
                Json.parse("[{\"city\":\"Oslo\",\"zip_code\":150}]"),
                "weights",
                Json.parse("{\"LOCKED\":0.1}")));
  }

  @Test
  void eachComponentFindsItsRowInAFilterAlsoInATransaction() {
    OffsetDateTime noonInOslo = OffsetDateTime.parse("2026-01-31T13:00:00+01:00");
    List<Filter> onlyAda =
        List.of(
            eq("status", Status.LOCKED),
            in("status", EnumSet.of(Status.LOCKED)),
            eq("nickname", ADA.nickname()),
            ne("nickname", Optional.empty()),
            not(in("nickname", List.of(Optional.empty(), Optional.of("B")))),
            eq("seen_at", noonInOslo),
            not(gt("seen_at", noonInOslo)),
            eq("roles", new LinkedHashSet<>(List.of("read", "write"))),
            eq("addresses", ADA.addresses()),
            eq("weights", ADA.weights()));
    for (Filter filter : onlyAda) {
      assertThat(users.query(where(filter).pageSize(1))).as("%s", filter).containsExactly(ADA);
      acme.inTransaction(
          tx ->
              assertThat(tx.table("users", User.class).query(where(filter))).containsExactly(ADA));
      assertThat(acme.table("users").query(where(filter))).hasSize(1);
    }
    assertThat(users.query(where(eq("nickname", BOB.nickname())))).containsExactly(BOB);
    assertThat(users.query(where(eq("nickname", null)))).isEmpty();
    assertThat(users.explain(where(eq("status", Status.LOCKED))).plan()).contains("by_status");
  }

  @Test
  void keysRowsAndBatchesTakeThemToo() {
    catalog.ensure(schema("totals", "status text key", "where json"));
    Address oslo = ADA.addresses().get(0);
    acme.write(
        new WriteBatch()
            .requireAbsent("totals", Status.LOCKED)
            .put("totals", row("status", Status.LOCKED, "where", oslo)));

    assertThat(acme.table("totals").get(Status.LOCKED))
        .contains(
            row("status", "LOCKED", "where", Json.parse("{\"city\":\"Oslo\",\"zip_code\":150}")));
    acme.inTransaction(tx -> assertThat(tx.table("totals").delete(Status.LOCKED)).isTrue());
  }

  @Test
  void updatesCountsAndDeletesTakeThemToo() {
    Update unlock =
        Update.set("status", Status.ACTIVE)
            .andSet("nickname", Optional.empty())
            .andSet("roles", Set.of("read"))
            .onlyIf(eq("status", Status.LOCKED));

    User unlocked = users.update(unlock, "ada").orElseThrow();
    assertThat(List.of(unlocked.status(), unlocked.nickname(), unlocked.roles()))
        .containsExactly(Status.ACTIVE, Optional.empty(), Set.of("read"));
    acme.inTransaction(
        tx -> tx.table("users").updateOnCommit(Update.set("status", Status.LOCKED), "bob"));
    assertThat(users.count(eq("status", Status.LOCKED))).isOne();
    assertThat(users.deleteWhere(eq("status", Status.LOCKED))).isOne();
    assertThat(users.getAll(List.of(Optional.of("ada"), "bob")))
        .containsExactly(Optional.of(unlocked), Optional.empty());
  }

  @Test
  void anUpdateCannotSetWhatItsRecordCouldNotRead() {
    assertRefused(
            ErrorCode.INVALID_ARGUMENT, () -> users.update(Update.set("status", "LOKCED"), "ada"))
        .hasMessageContainingAll("column status", "\"LOKCED\" is not a constant of Status");
    assertRefused(
            ErrorCode.INVALID_ARGUMENT,
            () -> users.updateOnCommit(Update.set("addresses", List.of("Oslo")), "ada"))
        .hasMessageContaining("column addresses");

    assertThat(users.get("ada")).contains(ADA);
    assertThat(users.update(Update.set("status", "ACTIVE"), "ada").orElseThrow().status())
        .isEqualTo(Status.ACTIVE);
  }

  @Test
  void anUpdateWhoseRowCannotBeReadSaysWhetherItWasCommitted() {
    acme.table("users").update(Update.set("status", "SUSPENDED"), "ada");
    Update rename = Update.set("nickname", "Z");

    assertRefused(
        ErrorCode.INCOMPATIBLE_SCHEMA,
        () -> acme.inTransaction(tx -> tx.table("users", User.class).update(rename, "ada")));
    assertThat(users.count(eq("nickname", "Z"))).isZero();
    assertRefused(ErrorCode.OUTCOME_UNKNOWN, () -> users.update(rename, "ada"))
        .hasMessageContainingAll("(\"ada\")", "column status", "was committed");
    assertThat(users.count(eq("nickname", "Z"))).isOne();
  }

  record Box<T>(T value, List<? extends Box<T>> inside) {}

  record Parts(
      long whole,
      BigInteger huge,
      BigDecimal exact,
      float small,
      Instant at,
      OffsetDateTime local,
      LocalDate day,
      UUID id,
      Json free,
      Json absent,
      EnumSet<Status> states,
      SortedMap<Long, List<Optional<Short>>> byNumber,
      Box<Status> tree) {}

  @Test
  void insideJsonEveryDigitAndOffsetIsKept() {
    record Document(int id, Optional<Parts> parts) {}
    Parts parts =
        new Parts(
            9007199254740993L,
            BigInteger.TEN.pow(40).negate(),
            new BigDecimal("0.123456789012345678901234567890"),
            0.1f,
            Instant.parse("2026-01-31T12:00:00.123456789Z"),
            OffsetDateTime.parse("2026-01-31T12:00+05:45"),
            LocalDate.of(2026, 1, 31),
            new UUID(1, 2),
            Json.parse("null"),
            null,
            EnumSet.allOf(Status.class),
            new TreeMap<>(Map.of(-1L, List.of(Optional.empty(), Optional.of((short) 3)))),
            new Box<>(Status.ACTIVE, List.of(new Box<>(Status.LOCKED, List.of()))));
    catalog.ensure(schema("documents", "id int32 key", "parts json"));
    Table<Document> documents = acme.table("documents", Document.class);
    List<Document> both =
        List.of(new Document(1, Optional.of(parts)), new Document(2, Optional.empty()));
    documents.putAll(both);

    assertThat(documents.query(Query.all())).isEqualTo(both);
    assertThat(acme.table("documents").get(1).orElseThrow().get("parts").toString())
        .contains(
            ":9007199254740993", ":0.123456789012345678901234567890", ":0.1,", "T12:00:00+05:45");
  }

  @Test
  void arraysAreJsonArraysButBytesAreBase64() {
    @SuppressWarnings("ArrayRecordComponent")
    record Samples(int id, int[] counts, List<byte[]> keys) {}
    catalog.ensure(schema("samples", "id int32 key", "counts json", "keys json"));
    Table<Samples> samples = acme.table("samples", Samples.class);
    samples.put(new Samples(1, new int[] {3, 1}, List.of(new byte[] {1, 2, 3})));

    assertThat(acme.table("samples").get(1).orElseThrow())
        .hasToString("{id=1, counts=[3,1], keys=[\"AQID\"]}");
    assertThat(samples.get(1).orElseThrow().counts()).containsExactly(3, 1);
    assertThat(samples.get(1).orElseThrow().keys().get(0)).containsExactly(1, 2, 3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          status    | "SUSPENDED"                   | "SUSPENDED" is not a constant of Status
          roles     | {"a": 1}                      | an object does not fit Set<String>
          roles     | ["a", 5]                      | in item 2, 5 does not fit String
          roles     | ["a", "a"]                    | in item 2, "a" stands twice in a set
          addresses | [{"zip_code": 1.5}]           | in item 1, in member zip_code, 1.5 does not fit int
          addresses | [{"zip_code": 2147483648}]    | in item 1, in member zip_code, 2147483648 does not fit int
          addresses | [{"city": "Oslo"}]            | in item 1, in member zip_code, null does not fit int
          addresses | [{"zip_code": 1, "floor": 2}] | in item 1, Address has no component for member "floor"
          addresses | [{"zip_code": -1}]            | in item 1, the constructor of Address refuses it
          weights   | {"NEW": 1}                    | in member "NEW", "NEW" is not a constant of Status
          weights   | {"ACTIVE": 9007199254740993}  | in member "ACTIVE", 9007199254740993 does not fit Double
          weights   | {"ACTIVE": 1e-330}            | in member "ACTIVE", 0.000
          weights   | {"ACTIVE": 1e309}             | in member "ACTIVE", 1000
          """)
  void aValueThatTheRecordCannotHoldNamesItsRowAndColumn(String column, String json, String why) {
    Table<Row> rows = acme.table("users");
    rows.put(rows.get("bob").orElseThrow().with(column, Json.parse(json).toTree()));

    VarveException failure =
        catchThrowableOfType(VarveException.class, () -> users.query(Query.all()).toList());
    assertThat(failure)
        .hasMessageStartingWith(
            "Cannot read row (\"bob\") of table users as User: in column " + column + ", " + why);
    assertThat(failure.code()).isEqualTo(ErrorCode.INCOMPATIBLE_SCHEMA);
    assertThat(failure.context())
        .isEqualTo(Map.of("table", "users", "key", "(\"bob\")", "column", column));
    assertRefused(
        ErrorCode.INCOMPATIBLE_SCHEMA,
        () -> acme.inTransaction(tx -> tx.table("users", User.class).get("bob")));
  }

  @Test
  void aDoubleThatAnotherProgramPrintedWithSeventeenDigitsIsRead() {
    Table<Row> rows = acme.table("users");
    rows.put(
        rows.get("bob")
            .orElseThrow()
            .with("weights", Json.parse("{\"ACTIVE\":0.10000000000000001}")));

    assertThat(users.get("bob").orElseThrow().weights()).containsEntry(Status.ACTIVE, 0.1);
  }

  @Test
  void aTypeThatCannotBeStoredIsNamedWhenTheTableIsOpened() {
    record Wrong(Status id, List<Thread> threads, List<String> name, Optional<Long> count) {}
    catalog.ensure(schema("t", "id int32 key", "threads json", "name text", "count int32"));

    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> acme.table("t", Wrong.class))
        .hasMessageContainingAll(
            "id is Status, and column id needs int",
            "threads cannot be stored, since Thread has no ValueConverter",
            "name is List<String>, and column name needs String",
            "count is Optional<Long>, and column count needs Integer");
  }

  @Test
  void whatJsonCannotHoldIsRefusedWithItsColumn() {
    List<Object> endless = new ArrayList<>();
    endless.addAll(Arrays.asList(endless, endless));
    Table<Row> rows = acme.table("users");

    assertRefused(ErrorCode.TOO_LARGE, () -> rows.put(row("id", "x", "roles", endless)))
        .hasMessageContaining("column roles");
    for (Object value :
        List.of(Set.of(Double.NaN, 1.0), List.of(Double.NaN), Map.of(1, 1, "1", 2))) {
      assertRefused(ErrorCode.INVALID_ARGUMENT, () -> rows.put(row("id", "x", "roles", value)))
          .hasMessageContaining("column roles");
    }
    assertThat(rows.get("x")).isEmpty();
  }
}
