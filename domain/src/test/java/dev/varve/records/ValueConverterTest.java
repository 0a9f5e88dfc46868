package dev.varve.records;

import static dev.varve.records.Filter.eq;
import static dev.varve.records.Filter.gt;
import static dev.varve.records.Query.where;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.error.ErrorCode;
import dev.varve.testing.InMemoryFixture;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ValueConverterTest extends InMemoryFixture {
  record Email(String address) {}

  record Shift(
      Email owner,
      Duration length,
      DayOfWeek day,
      Optional<ZoneId> zone,
      Map<Email, Duration> breaks) {}

  private static final ValueConverter<Email, String> EMAIL =
      ValueConverter.of(Email.class, String.class, Email::address, Email::new);
  private static final ValueConverter<?, ?>[] ALL = {
    EMAIL,
    ValueConverter.of(Duration.class, long.class, Duration::toMillis, Duration::ofMillis),
    ValueConverter.of(DayOfWeek.class, Integer.class, DayOfWeek::getValue, DayOfWeek::of),
    ValueConverter.of(ZoneId.class, String.class, ZoneId::getId, ZoneId::of)
  };
  private static final Email ADA = new Email("ada@example.com");
  private static final Shift SHIFT =
      new Shift(
          ADA,
          Duration.ofSeconds(9),
          DayOfWeek.FRIDAY,
          Optional.of(ZoneId.of("Europe/Oslo")),
          Map.of(ADA, Duration.ofSeconds(1)));

  private final Tenant tenant = openWith(ALL).tenant("acme");
  private Table<Shift> shifts;

  private Varve openWith(ValueConverter<?, ?>... converters) {
    Varve.Builder builder = Varve.builder().time(time);
    Stream.of(converters).forEach(builder::converter);
    return builder.open(store);
  }

  @BeforeEach
  void store() {
    catalog.ensure(RecordSchema.builder("shifts", Shift.class, ALL).primaryKey("owner").build());
    shifts = tenant.table("shifts", Shift.class);
    shifts.put(SHIFT);
  }

  @Test
  void aConverterComesBeforeTheUsualFormOfARecordOrAnEnum() {
    assertThat(acme.table("shifts").get("ada@example.com").orElseThrow())
        .hasToString(
            "{owner=ada@example.com, length=9000, day=5, zone=Europe/Oslo,"
                + " breaks={\"ada@example.com\":1000}}");
    assertThat(shifts.get(ADA)).contains(SHIFT);
  }

  @Test
  void convertedValuesWorkInFiltersTransactionsAndBatches() {
    for (Filter filter :
        List.of(
            gt("length", Duration.ofSeconds(8)),
            eq("day", DayOfWeek.FRIDAY),
            eq("zone", SHIFT.zone()))) {
      assertThat(shifts.query(where(filter))).containsExactly(SHIFT);
      tenant.inTransaction(tx -> assertThat(tx.table("shifts").query(where(filter))).hasSize(1));
    }
    assertThat(shifts.query(where(gt("length", Duration.ofSeconds(10))))).isEmpty();
    assertThat(
            tenant.withIdempotencyKey("k").write(new WriteBatch().delete("shifts", ADA)).deleted())
        .isOne();
  }

  @Test
  void aConverterThatThrowsIsReportedWithItsCause() {
    Table<Row> rows = tenant.table("shifts");
    Row row = rows.get(ADA).orElseThrow();
    rows.put(row.with("day", 8));

    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> shifts.get(ADA))
        .hasMessageContainingAll("(\"ada@example.com\")", "column day", "DayOfWeek refuses 8")
        .hasCauseInstanceOf(java.time.DateTimeException.class);
    assertRefused(
            ErrorCode.INVALID_ARGUMENT,
            () -> rows.put(row.with("length", Duration.ofSeconds(Long.MAX_VALUE))))
        .hasCauseInstanceOf(ArithmeticException.class);
  }

  @Test
  void convertersBelongToTheVarveThatWasOpenedWithThem() {
    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> acme.table("shifts", Shift.class))
        .hasMessageContaining("Duration has no ValueConverter");
  }

  @Test
  void convertersThatContradictAreRefused() {
    ValueConverter<?, ?> text = ValueConverter.of(CharSequence.class, Long.class, x -> 1L, x -> "");
    ValueConverter<?, ?> chained =
        ValueConverter.of(ZoneId.class, Email.class, x -> ADA, x -> ZoneId.of("UTC"));

    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> openWith(text));
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> openWith(EMAIL, EMAIL));
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> openWith(chained, EMAIL));
  }
}
