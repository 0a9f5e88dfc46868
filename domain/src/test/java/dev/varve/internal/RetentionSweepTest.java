package dev.varve.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.ledger.LedgerEntry;
import dev.varve.spi.RetentionSweep;
import dev.varve.telemetry.Telemetry;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.VerdictQuery;
import dev.varve.testing.TestTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RetentionSweepTest {
  @Test
  void expiresTheTelemetryOfTheTenantsThatHaveARetention() {
    AtomicReference<Instant> now = new AtomicReference<>(Instant.EPOCH);
    try (Varve varve = Varve.builder().time(now::get).open("memory:")) {
      varve.tenants().create("keeper");
      List<Telemetry> both =
          List.of(varve.tenant("default").telemetry(), varve.tenant("keeper").telemetry());
      both.forEach(each -> each.ingest(TelemetryRecord.of("a", Instant.EPOCH, "s", Map.of())));
      now.set(Instant.EPOCH.plus(Duration.ofDays(31)));
      new RetentionSweep(varve, () -> false)
          .expireTelemetry(
              (tenant, failure) -> {
                throw failure;
              });
      assertThat(both)
          .map(each -> each.verdicts(VerdictQuery.all()).count())
          .containsExactly(0L, 1L);
    }
  }

  @Test
  void expiresTheLedgersThatHaveARetentionClass() {
    AtomicReference<Instant> now = new AtomicReference<>(Instant.EPOCH);
    List<String> warnings = new ArrayList<>();
    try (Varve varve = Varve.builder().time(now::get).open("memory:")) {
      varve.tenants().create("brief");
      varve.tenants().set("brief", Map.of("retention_class", "transient"));
      now.set(Instant.EPOCH.plus(Duration.ofDays(8)));
      new RetentionSweep(varve.as("root"), () -> false)
          .expireLedgers((tenant, failure) -> warnings.add(tenant));
      assertThat(varve.tenant("brief").ledger().entries().map(LedgerEntry::actorDid))
          .containsExactly("did:varve:%3Csystem%3E");
      assertThat(varve.tenant("default").ledger().expiredThrough()).isZero();
      assertThat(warnings).isEmpty();
    }
  }

  @Test
  void aSecondServerTakesTheFreeRangeAndLaterThatOfAKilledServer() {
    TestTime time = new TestTime();
    try (Varve varve = Varve.builder().time(time).open("memory:")) {
      IntStream.range(1_000, 2_200).forEach(i -> varve.tenants().create("t" + i));
      List<String> brief = List.of("t1001", "t1002", "t2100");
      brief.forEach(name -> varve.tenants().set(name, Map.of("retention_class", "transient")));
      Supplier<List<String>> expired =
          () ->
              brief.stream()
                  .filter(name -> varve.tenant(name).ledger().expiredThrough() > 0)
                  .toList();
      BiConsumer<String, RuntimeException> failures =
          (tenant, failure) -> {
            throw failure;
          };
      time.advance(Duration.ofDays(8));
      RetentionSweep second = new RetentionSweep(varve, () -> false);

      new RetentionSweep(varve, () -> !expired.get().isEmpty()).expireLedgers(failures);
      second.expireLedgers(failures);
      assertThat(expired.get()).containsExactly("t1001", "t2100");

      time.advance(Duration.ofMinutes(1));
      second.expireLedgers(failures);
      assertThat(expired.get()).isEqualTo(brief);

      varve.tenants().set("t1500", Map.of("retention_class", "transient"));
      time.advance(Duration.ofHours(23));
      second.expireLedgers(failures);
      assertThat(varve.tenant("t1500").ledger().expiredThrough()).isZero();
      time.advance(Duration.ofHours(1));
      second.expireLedgers(failures);
      assertThat(varve.tenant("t1500").ledger().expiredThrough()).isEqualTo(1);
    }
  }
}
