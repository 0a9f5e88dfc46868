package dev.varve.internal;

import dev.varve.Tenant;
import dev.varve.audit.internal.PrivateRowComparison;
import dev.varve.backup.Finding;
import dev.varve.backup.internal.PartitionClaim;
import dev.varve.catalog.internal.CatalogIntegrityCheck;
import dev.varve.catalog.internal.CatalogLedgerComparison;
import dev.varve.catalog.internal.PolicyLedgerComparison;
import dev.varve.catalog.internal.StatedSchemaComparison;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerKey;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerAccess;
import dev.varve.ledger.internal.LedgerComparison;
import dev.varve.ledger.internal.LedgerIntegrityCheck;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.ledger.internal.RecordedChange;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.ports.store.Partition;
import dev.varve.records.internal.RowIntegrityCheck;
import dev.varve.records.internal.RowLedgerComparison;
import dev.varve.rollout.internal.ParkedQueueCheck;
import dev.varve.rollout.internal.SeenEventsComparison;
import dev.varve.storage.internal.Keyspace;
import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.ReplayResult;
import dev.varve.telemetry.internal.ReadingsLedgerComparison;
import dev.varve.telemetry.internal.RulesLedgerComparison;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs all integrity checks (ledger, catalog, rows, telemetry, events) on a store or one tenant. To
 * add a check, add a line to {@link #tenantChecks}, or to {@link #comparisons} if it reads the
 * ledger.
 */
public final class StoreCheckRunner {
  /** Two checks can meet the same damage. This many findings are remembered, to report it once. */
  private static final int REMEMBERED_FINDINGS = 10_000;

  private record CheckFinding(@Nullable String tenant, String subject, String problem)
      implements Finding {}

  private final EmbeddedEngine engine;
  private final Consumer<Finding> findings;
  private final LongConsumer progress;
  private final List<Checkpoint> checkpoints = new ArrayList<>();
  private final Set<Checkpoint> unused = new HashSet<>();
  private final Set<CheckFinding> recent = new HashSet<>();
  private final Map<String, Long> counts = new LinkedHashMap<>();

  public StoreCheckRunner(
      EmbeddedEngine engine, Consumer<Finding> findings, LongConsumer progress) {
    this.engine = engine;
    this.findings = findings;
    this.progress = progress;
  }

  private Map<String, IntegrityCheck> tenantChecks() {
    Map<String, IntegrityCheck> checks = new LinkedHashMap<>();

    checks.put(
        "tenant",
        (tenant, report) -> new StoredTenants(engine, LedgerActor.SYSTEM).describe(tenant.name()));
    checks.put("format", new FormatVersionCheck(engine.system().reader()));
    checks.put("catalog", new CatalogIntegrityCheck(engine.tables()));
    checks.put("records", new RowIntegrityCheck(engine.tables()));
    checks.put("telemetry", this::telemetry);
    checks.put("events", new ParkedQueueCheck(engine.tables()));
    return checks;
  }

  private Map<String, LedgerComparison> comparisons(LedgerWindow window) {
    Map<String, LedgerComparison> comparisons = new LinkedHashMap<>();
    comparisons.put(
        "tenant",
        new TenantRecordComparison(window, new StoredTenants(engine, LedgerActor.SYSTEM)));
    comparisons.put("settings", new SettingsLedgerComparison(window));
    comparisons.put("catalog", new CatalogLedgerComparison(window, engine.tables()));
    comparisons.put("clients", new StatedSchemaComparison(window));
    comparisons.put("policies", new PolicyLedgerComparison(window));
    comparisons.put("records", new RowLedgerComparison(window, engine.tables()));
    comparisons.put(
        "audit", new PrivateRowComparison(window, engine.tables(), engine.backupStore().nonce()));
    comparisons.put("rules", new RulesLedgerComparison(window));
    comparisons.put("telemetry", new ReadingsLedgerComparison(window));
    comparisons.put("events", new SeenEventsComparison(window));
    return comparisons;
  }

  /** Starts again if an expiry removes entries before they have been read. */
  private void compareWithLedger(LedgerAccess tenant) {
    LedgerWindow window;
    Map<String, LedgerComparison> comparisons;
    do {
      window = new LedgerWindow(tenant);
      comparisons = comparisons(window);
    } while (!window.readForwards(takingAll(comparisons.values())));
    comparisons.forEach(
        (subject, comparison) ->
            run(tenant.name(), subject, (same, own) -> comparison.compare(own), tenant));
  }

  private static Consumer<RecordedChange> takingAll(Collection<LedgerComparison> comparisons) {
    return change -> comparisons.forEach(comparison -> comparison.take(change));
  }

  /** Holds the ledgers to these checkpoints. One that no trusted key has signed is a finding. */
  public StoreCheckRunner holdingTo(Collection<Checkpoint> given, Collection<LedgerKey> trusted) {
    for (Checkpoint checkpoint : given) {
      if (trusted.stream().anyMatch(checkpoint::isSignedBy)) {
        checkpoints.add(checkpoint);
        unused.add(checkpoint);
      } else {
        report(checkpoint, "has no good signature by a trusted key");
      }
    }
    return this;
  }

  private void report(Checkpoint checkpoint, String problem) {
    findings.accept(
        new CheckFinding(
            null,
            "ledger",
            "The checkpoint of " + Errors.quote(checkpoint.origin()) + " " + problem + "."));
  }

  /** Returns whether the ledger is intact. */
  private boolean checkLedger(@Nullable String tenant, LedgerAccess access) {
    LedgerIntegrityCheck ledger = new LedgerIntegrityCheck(checkpoints);
    run(tenant, "ledger", ledger, access);
    unused.removeIf(checkpoint -> LedgerIntegrityCheck.isOf(checkpoint, access.name()));
    return ledger.isIntact();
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
      if (checkLedger(null, engine.system())) {
        run(null, "tenant", new AdminLedgerCheck(), engine.system());
        run(null, "format", new FormatVersionCheck(engine.system().reader()), engine.system());
      }
      run(
          null,
          "catalog",
          new CatalogIntegrityCheck(engine.tables())::checkSchemaLines,
          engine.system());
      run(
          null,
          "catalog",
          (system, report) -> engine.fleet(LedgerActor.SYSTEM).check(report),
          engine.system());
      PartitionClaim.all(engine.backupStore())
          .forEach(
              claim -> {
                String name = claim.partition().name();
                String problem = String.valueOf(claim.refusal("use the name " + name).getMessage());
                findings.accept(new CheckFinding(name, "tenant", problem));
              });
    }
    checkpoints.stream()
        .filter(unused::contains)
        .forEach(checkpoint -> report(checkpoint, "is of a tenant that the store lacks"));
    return Collections.unmodifiableMap(counts);
  }

  private void check(Partition partition) {
    String name = partition.name();
    counts.merge("tenants", 1L, Long::sum);
    try {
      TenantHandle handle = engine.handle(name, LedgerActor.SYSTEM);
      // A broken ledger is no evidence for or against the state.
      IntegrityCheck comparison =
          checkLedger(name, handle)
              ? (tenant, report) -> compareWithLedger(tenant)
              : (tenant, report) -> report.uncovered("tenants", 1);
      run(name, "ledger", comparison, handle);
      tenantChecks().forEach((subject, check) -> run(name, subject, check, handle));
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
      @Nullable String tenant, String subject, IntegrityCheck check, LedgerAccess handle) {
    IntegrityCheck.CheckReporter report =
        new IntegrityCheck.CheckReporter() {
          @Override
          public void problem(String text) {
            if (recent.size() == REMEMBERED_FINDINGS) {
              recent.clear();
            }
            CheckFinding finding = new CheckFinding(tenant, subject, text);
            if (recent.add(finding)) {
              findings.accept(finding);
            }
          }

          @Override
          public void counted(String kind, long count) {
            counts.merge(kind, count, Long::sum);
            progress.accept(count);
          }
        };
    try {
      report.attempt(() -> check.run(handle, report));
    } catch (InvalidValueException unreadable) {
      report.problem(
          "A ledger entry or a value is not one that Varve writes: " + unreadable.why() + ".");
    }
  }
}
