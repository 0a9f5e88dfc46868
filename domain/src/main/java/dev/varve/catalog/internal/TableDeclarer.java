package dev.varve.catalog.internal;

import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.TableInfo;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.commit.internal.MultiCommitOperation;
import dev.varve.commit.internal.TenantChange;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.error.spi.Errors;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ReadResultCache;
import dev.varve.storage.internal.TenantView;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** Declares a schema in one tenant: decides the change, commits it, and waits for its backfill. */
final class TableDeclarer {
  private final TenantHandle tenant;
  private final TableStateReader tables;
  private final TableMaintenance maintenance;
  private final BackfillWaiter backfills;
  private final Consumer<String> afterChange;

  TableDeclarer(
      TenantHandle tenant,
      TableStateReader tables,
      TableMaintenance maintenance,
      Consumer<String> afterChange) {
    this.tenant = tenant;
    this.tables = tables;
    this.maintenance = maintenance;
    this.afterChange = afterChange;
    backfills = new BackfillWaiter(tenant, tables, maintenance);
  }

  EnsureResult ensure(TableSchema schema, EnsureOptions options) {
    EnsureResult result = declareAndAwait(schema, options);
    if (!options.isDryRun()) {
      BackfillWaiter.afterCommit(schema.name(), () -> afterChange.accept(schema.name()));
    }
    return result;
  }

  private EnsureResult declareAndAwait(TableSchema schema, EnsureOptions options) {
    ChangeAuthorship.checkNote(options.note());
    if (options.isDryRun()) {
      return tenant.read(view -> result(view, decide(view, tables, schema, options)));
    }
    EnsureResult result =
        options.waits()
            ? backfills.retryAfterBackfill(schema.name(), () -> declare(schema, options))
            : declare(schema, options);
    if (!options.waits() || result.outcome() == EnsureResult.Outcome.STALE) {
      return result;
    }
    TableInfo table = result.table();
    if (table.backfilledRows().isPresent()) {
      backfills.await(table.name(), table.generation());
    } else if (result.outcome() == EnsureResult.Outcome.CHANGED) {
      MultiCommitOperation.followUp(() -> maintenance.sweepIfDue(false));
    }
    TableInfo ended =
        new CatalogResults.TableInfoValue(table.generation(), table.schema(), OptionalLong.empty());
    return new CatalogResults.EnsureResultValue(
        result.outcome(), ended, result.changes(), result.warnings());
  }

  private EnsureResult declare(TableSchema schema, EnsureOptions options) {
    TenantChange<EnsureResult> change = change(tables, schema, options);
    // Most calls change nothing and need no lock. A call with an idempotency key must store its
    // result.
    if (!tenant.hasIdempotencyKey()) {
      Optional<EnsureResult> settled =
          tenant
              .reader()
              .readDurable(
                  change.prefetch(),
                  change.prefetchShared(),
                  view -> unchanged(view, schema, options));
      if (settled.isPresent()) {
        return settled.get();
      }
    }
    return tenant.commitOnce(
        () ->
            new ByteWriter()
                .text("ensure")
                .text(schema.toJson())
                .flag(options.allowsBreaking())
                .optionalText(options.note()),
        new EnsureReceipt(),
        change);
  }

  /** The commit that declares the schema. Any backfill, cleanup or replay is left to the caller. */
  static TenantChange<EnsureResult> change(
      TableStateReader tables, TableSchema schema, EnsureOptions options) {
    record Decision(SchemaChangePlan plan, EnsureResult result) {}
    // A rollout applies this change to many tenants, and most of them have the same history.
    ReadResultCache<Decision> decisions =
        new ReadResultCache<>(
            view -> {
              SchemaChangePlan plan = decide(view, tables, schema, options);
              return new Decision(plan, result(view, plan));
            });
    return TenantChange.of(
        TenantChange.PartitionScope.TENANT_AND_SHARED,
        List.of(
            Keyspace.table(schema.name()),
            Keyspace.formerNames(schema.name()),
            Keyspace.fingerprint(schema.name(), schema.fingerprint().toLong())),
        List.of(
            Keyspace.snapshot(SchemaSnapshots.hashOf(schema)), Keyspace.schemaLine(schema.name())),
        commit -> {
          // First, since deciding needs the snapshot if the table already refers to it.
          SchemaSnapshots.store(commit, schema);
          Decision decision = decisions.resultFor(commit.keys());
          new TableStateWriter(commit)
              .apply(decision.plan(), ChangeAuthorship.of(commit, options.note()));
          return decision.result();
        });
  }

  /** The result, if declaring the schema has nothing to write and no lost snapshot to put back. */
  private Optional<EnsureResult> unchanged(
      TenantView view, TableSchema schema, EnsureOptions options) {
    if (!SchemaSnapshots.isStored(view, schema)
        && KnownFingerprint.read(view, schema.name(), schema.fingerprint()) != null) {
      return Optional.empty();
    }
    SchemaChangePlan plan = decide(view, tables, schema, options);
    return plan.writes() ? Optional.empty() : Optional.of(result(view, plan));
  }

  private static SchemaChangePlan decide(
      TenantView view, TableStateReader tables, TableSchema schema, EnsureOptions options) {
    TableState state = tables.find(view, schema.name());
    boolean importedKeyless =
        state.layout() != null && state.live().current().schema().primaryKey().isEmpty();
    if (schema.primaryKey().isEmpty() && !importedKeyless) {
      throw Errors.invalid(
              "declare table " + schema.name(),
              "it has no primary key",
              "Name its columns in \"primary_key\"")
          .with("table", schema.name());
    }
    return SchemaChangePlan.decide(
        view, tables.snapshots(), state, schema, options.allowsBreaking());
  }

  private static EnsureResult result(TenantView view, SchemaChangePlan plan) {
    return new CatalogResults.EnsureResultValue(
        plan.outcome(), CatalogReader.describe(view, plan.next()), plan.changes(), plan.warnings());
  }
}
