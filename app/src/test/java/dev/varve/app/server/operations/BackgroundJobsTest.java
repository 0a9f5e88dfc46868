package dev.varve.app.server.operations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.app.server.VarveServer;
import dev.varve.app.server.auth.LocalTokenIssuer;
import dev.varve.app.testing.SampleSchemas;
import dev.varve.app.testing.TestServers;
import dev.varve.catalog.HistoryEntry;
import dev.varve.catalog.Rollout;
import dev.varve.catalog.RolloutOptions;
import dev.varve.schema.TableSchema;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.VerdictQuery;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackgroundJobsTest {
  @Test
  void bothExpiriesRunOnceTheJobsAreStarted(@TempDir Path home) throws InterruptedException {
    AtomicReference<Instant> now = new AtomicReference<>(Instant.EPOCH);
    try (Varve varve = Varve.builder().time(now::get).open("memory:")) {
      Tenant tenant = varve.tenant("default");
      varve.tenants().set("default", Map.of("retention_class", "transient"));
      tenant.telemetry().ingest(TelemetryRecord.of("a", Instant.EPOCH, "s", Map.of()));
      now.set(Instant.EPOCH.plus(Duration.ofDays(31)));
      BooleanSupplier ledgerExpired = () -> tenant.ledger().expiredThrough() > 0;
      BooleanSupplier readingExpired =
          () -> tenant.telemetry().verdicts(VerdictQuery.all()).findAny().isEmpty();

      LocalTokenIssuer tokens = LocalTokenIssuer.in(home, Clock.systemUTC());
      try (VarveServer server =
          TestServers.http(varve, TestServers.authorizer(varve, tokens::verify))) {
        assertThat(ledgerExpired.getAsBoolean() || readingExpired.getAsBoolean()).isFalse();

        server.startJobs();
        for (int i = 0;
            i < 600 && !(ledgerExpired.getAsBoolean() && readingExpired.getAsBoolean());
            i++) {
          Thread.sleep(50);
        }
      }

      assertThat(ledgerExpired.getAsBoolean()).isTrue();
      assertThat(readingExpired.getAsBoolean()).isTrue();
    }
  }

  @Test
  void aServiceFinishesARolloutThatAnotherProcessLeft(@TempDir Path home)
      throws InterruptedException {
    try (Varve varve = Varve.open("memory:")) {
      varve
          .as("ann")
          .fleet()
          .startRollout(TableSchema.parse(SampleSchemas.NOTES), RolloutOptions.defaults());
      Supplier<Rollout.State> state = () -> varve.fleet().rollout("notes").orElseThrow().state();

      LocalTokenIssuer tokens = LocalTokenIssuer.in(home, Clock.systemUTC());
      try (VarveServer server =
          TestServers.http(varve, TestServers.authorizer(varve, tokens::verify))) {
        server.startJobs();
        for (int i = 0; i < 600 && state.get() == Rollout.State.RUNNING; i++) {
          Thread.sleep(50);
        }
      }

      assertThat(state.get()).isEqualTo(Rollout.State.FINISHED);
      assertThat(varve.tenant("default").catalog().history("notes"))
          .map(HistoryEntry::migratedBy)
          .containsExactly("ann");
    }
  }
}
