package dev.varve.app.server.grpc;

import static dev.varve.records.Filter.and;
import static dev.varve.records.Filter.eq;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.app.testing.GrpcServer;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.RecordSchema;
import dev.varve.records.Table;
import dev.varve.records.Update;
import dev.varve.records.ValueConverter;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The client converts an application's values, so the server needs none of its classes. */
class RemoteJavaTypesTest {
  record Rate(BigDecimal amount, Duration per) {}

  record Shift(
      DayOfWeek day, Duration length, OffsetDateTime at, Optional<String> note, Set<Rate> rates) {}

  @Test
  void recordsFiltersAndUpdatesWorkThroughAService(@TempDir Path home) {
    var millis =
        ValueConverter.of(Duration.class, Long.class, Duration::toMillis, Duration::ofMillis);
    Duration hour = Duration.ofHours(1);
    Shift shift =
        new Shift(
            DayOfWeek.FRIDAY,
            hour,
            OffsetDateTime.parse("2026-01-30T08:00:00Z"),
            Optional.empty(),
            Set.of(new Rate(new BigDecimal("0.12345678901234567890"), hour)));
    Filter same =
        and(
            eq("day", shift.day()),
            eq("length", hour),
            eq("at", shift.at()),
            eq("note", shift.note()),
            eq("rates", shift.rates()));

    try (GrpcServer server = GrpcServer.inMemory(home);
        Varve varve =
            Varve.builder().converter(millis).token(server.token("default")).open(server.url())) {
      Tenant tenant = varve.tenant("default");
      tenant
          .catalog()
          .ensure(RecordSchema.builder("shifts", Shift.class, millis).primaryKey("day").build());
      tenant
          .withIdempotencyKey("k")
          .inTransaction(tx -> tx.table("shifts", Shift.class).insert(shift));
      Table<Shift> shifts = tenant.table("shifts", Shift.class);

      assertThat(shifts.query(Query.where(same))).containsExactly(shift);
      assertThat(
              shifts
                  .update(Update.set("length", Duration.ZERO).onlyIf(same), shift.day())
                  .map(Shift::length))
          .contains(Duration.ZERO);
      tenant
          .table("shifts")
          .put(tenant.table("shifts").get(shift.day()).orElseThrow().with("day", "LEAP"));
      assertThatThrownBy(() -> shifts.get("LEAP"))
          .hasMessageContainingAll("(\"LEAP\")", "column day");
    }
  }
}
