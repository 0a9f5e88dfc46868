package dev.varve.records;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.encoding.Json;
import dev.varve.error.ErrorCode;
import dev.varve.schema.TableSchema;
import dev.varve.testing.InMemoryFixture;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class RecordSchemaTest extends InMemoryFixture {
  @SuppressWarnings("ArrayRecordComponent")
  record Order(
      UUID id,
      long itemCount,
      Integer line2Count,
      boolean paid,
      double weight,
      BigInteger serial,
      @StoredAs("decimal(12,2)") BigDecimal total,
      @StoredAs("text(80)") Optional<String> baseURLPath,
      @ColumnName("order-note") @Nullable String note,
      byte @Nullable [] scan,
      DayOfWeek day,
      LocalDate due,
      OffsetDateTime placedAt,
      List<String> tags,
      Optional<Json> extra) {}

  @Test
  void eachComponentGivesAColumnThatTheRecordCanOpen() {
    TableSchema derived = RecordSchema.builder("orders", Order.class).primaryKey("id").build();

    assertThat(derived.columns())
        .isEqualTo(
            schema(
                    "orders",
                    "id uuid key",
                    "item_count int64 not_null",
                    "line2_count int32",
                    "paid bool not_null",
                    "weight float64 not_null",
                    "serial uint64 not_null",
                    "total decimal(12,2) not_null",
                    "base_url_path text(80)",
                    "order-note text",
                    "scan bytes",
                    "day text not_null",
                    "due date not_null",
                    "placed_at timestamp not_null",
                    "tags json not_null",
                    "extra json")
                .columns());
    catalog.ensure(derived);
    assertThat(acme.table("orders", Order.class).query(Query.all())).isEmpty();
  }

  @Test
  void aComponentThatGivesNoColumnIsNamedWithItsRemedy() {
    record Price(BigDecimal amount) {}
    record Timer(List<Duration> laps) {}
    record Label(@StoredAs("int32") String text) {}
    record Typo(@StoredAs("txet") String text) {}
    record Ratio(float part) {}

    assertUnderivable(Price.class, "Price.amount", "@StoredAs(\"decimal(12,2)\")");
    assertUnderivable(Timer.class, "Timer.laps", "Duration has no ValueConverter");
    assertUnderivable(Label.class, "Label.text", "String cannot be stored as int32");
    assertUnderivable(Typo.class, "Typo.text", "\"txet\" is not a type");
    assertUnderivable(Ratio.class, "Ratio.part", "no column type holds a float");
  }

  private static void assertUnderivable(Class<? extends Record> type, String... words) {
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> RecordSchema.builder("t", type))
        .hasMessageContainingAll(words);
  }
}
