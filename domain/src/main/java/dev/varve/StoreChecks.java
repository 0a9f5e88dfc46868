package dev.varve;

import dev.varve.backup.Finding;
import dev.varve.backup.internal.Claim;
import dev.varve.catalog.internal.CatalogCheck;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ledger.internal.Actor;
import dev.varve.ledger.internal.Check;
import dev.varve.ledger.internal.TenantHandle;
import dev.varve.ports.store.Partition;
import dev.varve.records.internal.RowCheck;
import dev.varve.rollout.internal.QueueCheck;
import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.ReplayResult;
import dev.varve.tenancy.internal.Keyspace;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs all integrity checks (ledger, catalog, rows, telemetry, events) on a store or one tenant. To
 * add a check, add a line to {@link #ofTenants}.
 */
final class StoreChecks {
  private record Problem(@Nullable String tenant, String subject, String problem)
      implements Finding {}

  private final Engine engine;
  private final Consumer<Finding> findings;
  private final LongConsumer progress;
  private final Map<String, Long> counts = new LinkedHashMap<>();

  StoreChecks(Engine engine, Consumer<Finding> findings, LongConsumer progress) {
    this.engine = engine;
    this.findings = findings;
    this.progress = progress;
  }

  private Map<String, Check> ofTenants() {
    Map<String, Check> checks = new LinkedHashMap<>();
    checks.put("ledger", Check.LEDGER);
    checks.put(
        "tenant",
        (tenant, report) -> new StoredTenants(engine, Actor.SYSTEM).describe(tenant.name()));
    checks.put("catalog", new CatalogCheck(engine.tables()));
    checks.put("records", new RowCheck(engine.tables()));
    checks.put("telemetry", this::telemetry);
    checks.put("events", new QueueCheck(engine.tables()));
    return checks;
  }

  /**
   * Compares each buffered reading with the ledger, and re-evaluates each verdict with its
   * telemetry rules.
   */
  private void telemetry(TenantHandle handle, Check.Report report) {
    Tenant tenant = new EmbeddedTenant(engine, handle);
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
  Map<String, Long> run(@Nullable Partition only) {
    if (only != null) {
      new StoredTenants(engine, Actor.SYSTEM).find(only.name());
      check(only);
    } else {
      engine.site().tenants().forEach(this::check);
      run(null, "ledger", Check.LEDGER, engine.system());
      Claim.all(engine.site())
          .forEach(
              claim -> {
                String name = claim.partition().name();
                String problem = String.valueOf(claim.refusal("use the name " + name).getMessage());
                findings.accept(new Problem(name, "tenant", problem));
              });
    }
    return Collections.unmodifiableMap(counts);
  }

  private void check(Partition partition) {
    String name = partition.name();
    counts.merge("tenants", 1L, Long::sum);
    try {
      ofTenants()
          .forEach(
              (subject, check) -> run(name, subject, check, engine.handle(name, Actor.SYSTEM)));
    } catch (VarveException gone) {
      if (gone.code() != ErrorCode.NOT_FOUND) {
        throw gone;
      }
      // A tenant that is no longer listed was deleted during the check, which is not damage.
      if (engine.system().reader().get(Keyspace.tenant(name)) != null) {
        findings.accept(new Problem(name, "tenant", String.valueOf(gone.getMessage())));
      }
    }
  }

  private void run(@Nullable String tenant, String subject, Check check, TenantHandle handle) {
    Check.Report report =
        new Check.Report() {
          @Override
          public void problem(String text) {
            findings.accept(new Problem(tenant, subject, text));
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
