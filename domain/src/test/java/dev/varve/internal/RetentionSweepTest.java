package dev.varve.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import dev.varve.ledger.LedgerEntry;
import dev.varve.spi.RetentionSweep;
import dev.varve.telemetry.Telemetry;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.VerdictQuery;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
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
}
