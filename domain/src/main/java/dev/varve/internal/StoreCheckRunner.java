package dev.varve.internal;

import dev.varve.Tenant;
import dev.varve.backup.Finding;
import dev.varve.backup.internal.PartitionClaim;
import dev.varve.catalog.internal.CatalogIntegrityCheck;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerAccess;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.ports.store.Partition;
import dev.varve.records.internal.RowIntegrityCheck;
import dev.varve.rollout.internal.ParkedQueueCheck;
import dev.varve.storage.internal.Keyspace;
import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.ReplayResult;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs all integrity checks (ledger, catalog, rows, telemetry, events) on a store or one tenant. To
 * add a check, add a line to {@link #tenantChecks}.
 */
public final class StoreCheckRunner {
  private record CheckFinding(@Nullable String tenant, String subject, String problem)
      implements Finding {}

  private final EmbeddedEngine engine;
  private final Consumer<Finding> findings;
  private final LongConsumer progress;
  private final Map<String, Long> counts = new LinkedHashMap<>();

  public StoreCheckRunner(
      EmbeddedEngine engine, Consumer<Finding> findings, LongConsumer progress) {
    this.engine = engine;
    this.findings = findings;
    this.progress = progress;
  }

  private Map<String, IntegrityCheck> tenantChecks() {
    Map<String, IntegrityCheck> checks = new LinkedHashMap<>();
    checks.put("ledger", IntegrityCheck.LEDGER);
    checks.put(
        "tenant",
        (tenant, report) -> new StoredTenants(engine, LedgerActor.SYSTEM).describe(tenant.name()));
    checks.put("catalog", new CatalogIntegrityCheck(engine.tables()));
    checks.put("records", new RowIntegrityCheck(engine.tables()));
    checks.put("telemetry", this::telemetry);
    checks.put("events", new ParkedQueueCheck(engine.tables()));
    return checks;
  }

  /**
   * Compares each buffered reading with the ledger, and re-evaluates each verdict with its
   * telemetry rules.
   */
  private void telemetry(LedgerAccess access, IntegrityCheck.CheckReporter report) {
    Tenant tenant = new EmbeddedTenant(engine, engine.handle(access.name(), LedgerActor.SYSTEM));
    tenant.rules().list().forEach(rules -> tenant.rules().content(rules.hash()));
    tenant
        .telemetry()
        .replay(
            ReplayOptions.all(),
            result -> {
              report.counted("verdicts", result.original() == null ? 0 : 1);
              if (result.outcome() == ReplayResult.Outcome.DIVERGED) {
                report.problem("Entry " + result.seq() + " does not replay: " + result.reason());
              }
            });
  }

  /** Returns how many things of each kind it looked at. */
  public Map<String, Long> run(@Nullable Partition only) {
    if (only != null) {
      new StoredTenants(engine, LedgerActor.SYSTEM).find(only.name());
      check(only);
    } else {
      engine.backupStore().tenants().forEach(this::check);
      run(null, "ledger", IntegrityCheck.LEDGER, engine.system());
      PartitionClaim.all(engine.backupStore())
          .forEach(
              claim -> {
                String name = claim.partition().name();
                String problem = String.valueOf(claim.refusal("use the name " + name).getMessage());
                findings.accept(new CheckFinding(name, "tenant", problem));
              });
    }
    return Collections.unmodifiableMap(counts);
  }

  private void check(Partition partition) {
    String name = partition.name();
    counts.merge("tenants", 1L, Long::sum);
    try {
      tenantChecks()
          .forEach(
              (subject, check) ->
                  run(name, subject, check, engine.handle(name, LedgerActor.SYSTEM)));
    } catch (VarveException gone) {
      if (gone.code() != ErrorCode.NOT_FOUND) {
        throw gone;
      }
      // A tenant that is no longer listed was deleted during the check, which is not damage.
      if (engine.system().reader().get(Keyspace.tenant(name)) != null) {
        findings.accept(new CheckFinding(name, "tenant", String.valueOf(gone.getMessage())));
      }
    }
  }

  private void run(
      @Nullable String tenant, String subject, IntegrityCheck check, TenantHandle handle) {
    IntegrityCheck.CheckReporter report =
        new IntegrityCheck.CheckReporter() {
          @Override
          public void problem(String text) {
            findings.accept(new CheckFinding(tenant, subject, text));
          }

          @Override
          public void counted(String kind, long count) {
            counts.merge(kind, count, Long::sum);
            progress.accept(count);
          }
        };
    report.attempt(() -> check.run(handle, report));
  }
}
