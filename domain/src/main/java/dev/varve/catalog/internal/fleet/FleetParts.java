package dev.varve.catalog.internal.fleet;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.internal.NewTenantTables;
import dev.varve.catalog.internal.SchemaLineRecorder;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.jobs.internal.JobStore;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantReader;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * What the fleet's classes use of one open store.
 *
 * @param handles the handle of a partition, for an actor
 */
public record FleetParts(
    BiFunction<Partition, LedgerActor, TenantHandle> handles,
    Function<TenantHandle, Catalog> catalogs,
    TableStateReader tables,
    NewTenantTables newTenants,
    JobStore jobs,
    Time time) {
  TenantHandle system(LedgerActor actor) {
    return handles.apply(Partition.SYSTEM, actor);
  }

  TenantReader reader() {
    return system(LedgerActor.SYSTEM).reader();
  }

  /** Throws {@code not_found} if the table has had no rollout. */
  RolloutProgress progress(String table) {
    return reader().read(system -> RolloutProgress.require(system, newTenants, table));
  }

  /**
   * Declares the schema in one tenant, in as many commits as that takes. Empty if the tenant has
   * been deleted. A tenant that is locked or has moved fails alone, but a store that is down
   * throws.
   */
  Optional<Fleet.Outcome> ensureIn(
      TenantHandle tenant, TableSchema schema, EnsureOptions options, SchemaLineRecorder line) {
    try {
      line.beforeChanging(tenant);
      EnsureResult result = catalogs.apply(tenant).ensure(schema, options);
      return Optional.of(
          new CatalogResults.FleetOutcomeValue(
              tenant.name(), Optional.of(result), Optional.empty()));
    } catch (VarveException failure) {
      if (failure.code() == ErrorCode.NOT_FOUND && !failure.context().containsKey("table")) {
        return Optional.empty();
      }
      switch (failure.code()) {
        case NOT_FOUND, DEADLINE_EXCEEDED -> throw failure;
        case UNAVAILABLE, OUTCOME_UNKNOWN -> reader().get(Keyspace.FORMAT);
        default -> {}
      }
      return Optional.of(
          new CatalogResults.FleetOutcomeValue(
              tenant.name(), Optional.empty(), Optional.of(failure)));
    }
  }
}
