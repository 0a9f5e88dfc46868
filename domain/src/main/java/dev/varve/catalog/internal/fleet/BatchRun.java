package dev.varve.catalog.internal.fleet;

import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.internal.BatchedDeclaration;
import dev.varve.catalog.internal.SchemaLineRecorder;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.jobs.internal.JobRange;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.ports.store.Partition;
import dev.varve.schema.TableSchema;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Declares a rollout's schema in some tenants, in order. As many as possible share one commit. A
 * tenant that cannot is changed alone, before any later one, so a rollout stops at the very failure
 * that reaches its limit.
 */
final class BatchRun {
  /** After this long it takes no further tenant, so that progress is saved within a lease. */
  private static final Duration BUDGET = Duration.ofSeconds(1);

  private final FleetParts parts;
  private final TableSchema schema;
  private final EnsureOptions options;
  private final LedgerActor actor;
  private final SchemaLineRecorder line;
  private final List<Fleet.Outcome> outcomes = new ArrayList<>();
  private final Runnable renewLease;
  private long failuresLeft;

  BatchRun(FleetParts parts, RolloutRecord record, long failuresLeft, Runnable renewLease) {
    this.parts = parts;
    this.renewLease = renewLease;
    this.failuresLeft = failuresLeft;
    schema = record.schema();
    options = record.options().ensureOptions();
    actor = LedgerActor.named(record.actor());
    line = new SchemaLineRecorder(parts.system(actor), parts.tables(), schema, options);
  }

  /** Returns how many of the tenants it visited, which is at least one if there are any. */
  int visit(List<Partition> tenants) {
    long began = parts.time().nanos();
    int done = 0;
    int size = tenants.size();
    while (done < tenants.size()
        && failuresLeft > 0
        && (done == 0 || parts.time().nanos() - began < BUDGET.toNanos())) {
      List<Partition> batch = tenants.subList(done, Math.min(tenants.size(), done + size));
      List<EnsureResult> results =
          parts
              .system(actor)
              .commitInEach(batch, new BatchedDeclaration(parts.tables(), line, schema, options));
      for (EnsureResult result : results) {
        outcomes.add(
            new CatalogResults.FleetOutcomeValue(
                tenants.get(done++).name(), Optional.of(result), Optional.empty()));
      }
      if (results.size() < batch.size()) {
        ensureAlone(tenants.get(done++));
      }
      // Where most tenants are changed alone, fetching the keys of many would be wasted.
      size = Math.max(1, 8 * results.size());
    }
    return done;
  }

  private void ensureAlone(Partition tenant) {
    TenantHandle handle = parts.handles().apply(tenant, actor).notifying(renewLease);
    long began = parts.time().nanos();
    Optional<Fleet.Outcome> outcome = parts.ensureIn(handle, schema, options, line);
    // The store answers again, so a failure that came at once may have been a brief outage.
    if (outcome.flatMap(Fleet.Outcome::failure).filter(BatchRun::mayPass).isPresent()
        && parts.time().nanos() - began < JobRange.LEASE.toNanos()) {
      outcome = parts.ensureIn(handle, schema, options, line);
    }
    outcome.ifPresent(outcomes::add);
    failuresLeft -= outcome.flatMap(Fleet.Outcome::failure).isPresent() ? 1 : 0;
  }

  private static boolean mayPass(VarveException failure) {
    return failure.code() == ErrorCode.UNAVAILABLE || failure.code() == ErrorCode.OUTCOME_UNKNOWN;
  }

  /** A tenant that has been deleted has none. */
  List<Fleet.Outcome> outcomes() {
    return outcomes;
  }
}
