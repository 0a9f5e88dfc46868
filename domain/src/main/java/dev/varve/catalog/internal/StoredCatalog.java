package dev.varve.catalog.internal;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.Compatibility;
import dev.varve.catalog.Diff;
import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.HistoryEntry;
import dev.varve.catalog.HistoryQuery;
import dev.varve.catalog.PastStep;
import dev.varve.catalog.Prune;
import dev.varve.catalog.TableInfo;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.commit.internal.CommitContext;
import dev.varve.commit.internal.MultiCommitOperation;
import dev.varve.commit.internal.ReceiptCodec;
import dev.varve.commit.internal.TenantChange;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.paging.Page;
import dev.varve.paging.internal.CursorCodec;
import dev.varve.paging.spi.PageSize;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@link Catalog} on a store: reads a table's state, decides the change, and commits it.
 */
public final class StoredCatalog implements Catalog {
  private final TenantHandle tenant;
  private final TableStateReader tables;
  private final TableMaintenance maintenance;
  private final Consumer<String> afterChange;

  /** {@code afterChange} is told the name of each table that a call has declared. */
  public StoredCatalog(
      TenantHandle tenant,
      TableStateReader tables,
      TableMaintenance maintenance,
      Consumer<String> afterChange) {
    this.afterChange = afterChange;
    this.tenant = tenant;
    this.tables = tables;
    this.maintenance = maintenance;
  }

  @Override
  public EnsureResult ensure(TableSchema schema, EnsureOptions options) {
    EnsureResult result = declareAndAwait(schema, options);
    if (!options.isDryRun()) {
      afterCommit(schema.name(), () -> afterChange.accept(schema.name()));
    }
    return result;
  }

  private EnsureResult declareAndAwait(TableSchema schema, EnsureOptions options) {
    ChangeAuthorship.checkNote(options.note());
    if (options.isDryRun()) {
      return tenant.read(view -> result(view, decide(view, schema, options)));
    }
    EnsureResult result =
        options.waits()
            ? afterBackfills(schema.name(), () -> declare(schema, options))
            : declare(schema, options);
    if (!options.waits() || result.outcome() == EnsureResult.Outcome.STALE) {
      return result;
    }
    TableInfo table = result.table();
    if (table.backfilledRows().isPresent()) {
      awaitBackfill(table.name(), table.generation());
    } else if (result.outcome() == EnsureResult.Outcome.CHANGED) {
      MultiCommitOperation.followUp(() -> maintenance.sweepIfDue(false));
    }
    TableInfo ended =
        new CatalogResults.TableInfoValue(table.generation(), table.schema(), OptionalLong.empty());
    return new CatalogResults.EnsureResultValue(result.outcome(), ended, result.changes());
  }

  private EnsureResult declare(TableSchema schema, EnsureOptions options) {
    // Most calls change nothing and need no lock. A call with an idempotency key must store its
    // result.
    if (!tenant.hasIdempotencyKey()) {
      Optional<EnsureResult> settled = tenant.readDurable(view -> unchanged(view, schema, options));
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
        change(
            commit -> {
              // First, since deciding needs the snapshot if the table already refers to it.
              SchemaSnapshots.store(commit, schema);
              SchemaChangePlan plan = decide(commit.keys(), schema, options);
              new TableStateWriter(commit).apply(plan, ChangeAuthorship.of(commit, options.note()));
              return result(commit.keys(), plan);
            }));
  }

  /** The result, if declaring the schema has nothing to write and no lost snapshot to put back. */
  private Optional<EnsureResult> unchanged(
      TenantView view, TableSchema schema, EnsureOptions options) {
    if (!SchemaSnapshots.isStored(view, schema)
        && KnownFingerprint.read(view, schema.name(), schema.fingerprint()) != null) {
      return Optional.empty();
    }
    SchemaChangePlan plan = decide(view, schema, options);
    return plan.writes() ? Optional.empty() : Optional.of(result(view, plan));
  }

  private SchemaChangePlan decide(TenantView view, TableSchema schema, EnsureOptions options) {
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
    return SchemaChangePlan.decide(view, state, schema, options.allowsBreaking());
  }

  /**
   * Runs a change. If a backfill in progress blocks the change, finishes the backfill and retries.
   */
  private <T> T afterBackfills(String table, Supplier<T> change) {
    while (true) {
      try {
        return change.get();
      } catch (VarveException refusal) {
        if (refusal.code() != ErrorCode.CONFLICT) {
          throw refusal;
        }
        maintenance.finishBackfill(table);
      }
    }
  }

  /** Finishes a generation's backfill and cleanup, and throws if the change was rolled back. */
  private void awaitBackfill(String table, long generation) {
    boolean backfilled = fromAfterCommit(table, () -> finishBackfillIfAny(table));
    Optional<StoredGeneration> next =
        fromAfterCommit(
            table,
            () ->
                tenant.readDurable(view -> following(view, tables.find(view, table), generation)));
    MultiCommitOperation.followUp(() -> maintenance.sweepIfDue(backfilled));
    next.filter(StoredGeneration::isAutomaticRollback)
        .ifPresent(
            rollback -> {
              throw Errors.cannot(
                      ErrorCode.INCOMPATIBLE_SCHEMA,
                      "change table " + table,
                      rollback.by().note()
                          + ", so generation "
                          + rollback.number()
                          + " took the change back",
                      "Correct the rows and declare the schema again")
                  .with("table", table)
                  .with("taken_back_by", rollback.number());
            });
  }

  private boolean finishBackfillIfAny(String table) {
    boolean backfilling = tenant.read(view -> tables.find(view, table)).isBackfilling();
    if (backfilling) {
      maintenance.finishBackfill(table);
    }
    return backfilling;
  }

  /**
   * Runs a step after the change has committed, so a failure is reported as partly applied, not as
   * a refusal.
   */
  private static <T> T fromAfterCommit(String table, Supplier<T> step) {
    try {
      return step.get();
    } catch (VarveException failure) {
      throw Errors.partlyApplied("changing table " + table, failure);
    }
  }

  private static void afterCommit(String table, Runnable step) {
    fromAfterCommit(
        table,
        () -> {
          step.run();
          return true;
        });
  }

  private static Optional<StoredGeneration> following(
      TenantView view, TableState state, long generation) {
    boolean kept = generation < state.generation() && generation + 1 >= state.firstKept();
    return kept
        ? Optional.of(StoredGeneration.read(view, state, generation + 1))
        : Optional.empty();
  }

  private static EnsureResult result(TenantView view, SchemaChangePlan plan) {
    return new CatalogResults.EnsureResultValue(
        plan.outcome(), describe(view, plan.next()), plan.changes());
  }

  @Override
  public TableInfo describe(String table) {
    return tenant.read(view -> describe(view, tables.existing(view, table)));
  }

  static TableInfo describe(TenantView view, TableState state) {
    TableSchema.Builder schema = state.live().current().schema().toBuilder();
    if (state.version() != TableState.NO_VERSION) {
      schema.version(state.version());
    }
    OptionalLong rows = OptionalLong.empty();
    if (state.isBackfilling()) {
      BackfillProgress progress = BackfillProgress.read(view, state.name());
      rows = OptionalLong.of(progress == null ? 0 : progress.rows());
    }
    return new CatalogResults.TableInfoValue(state.generation(), schema.build(), rows);
  }

  @Override
  public Page<TableInfo> page(@Nullable String cursor) {
    CursorCodec cursors = new CursorCodec("tables", tenant.name());
    KeySpan span = Keyspace.Family.TABLE.all().after(cursors.decodeKey(cursor));
    return tenant.read(
        view -> {
          view.requireTenant();
          ScanPage scanPage = view.scan(span, false, PageSize.DEFAULT, PageSize.BYTES);
          List<TableInfo> described =
              scanPage.items().stream()
                  .map(item -> tables.decode(view, Keyspace.nameIn(item.typedKey()), item.value()))
                  .filter(state -> state.layout() != null)
                  .map(state -> describe(view, state))
                  .toList();
          return Page.of(described, scanPage.more() ? cursors.encodeKey(scanPage.lastKey()) : null);
        });
  }

  @Override
  public Page<HistoryEntry> historyPage(String table, HistoryQuery query) {
    Instant now = tenant.time().now().truncatedTo(ChronoUnit.MICROS);
    return tenant.read(view -> history(view, table).page(tenant.name(), query, now));
  }

  @Override
  public Diff diff(String table, long from, long to) {
    return tenant.read(view -> history(view, table).diff(from, to));
  }

  private SchemaHistoryReader history(TenantView view, String table) {
    return new SchemaHistoryReader(view, tables.snapshots(), tables.everDeclared(view, table));
  }

  @Override
  public Compatibility check(String table, Fingerprint fingerprint) {
    return tenant.read(
        view -> tables.pin(view, tables.existing(view, table), fingerprint).compatibility());
  }

  @Override
  public long prune(String table, Prune which) {
    return tenant.commitOnce(
        () ->
            new ByteWriter()
                .text("prune")
                .text(table)
                .count(which.entriesToKeep())
                .count(which.firstGenerationToKeep())
                .text(which.time() + " " + which.age()),
        ReceiptCodec.COUNT,
        commit -> {
          TableState state = tables.everDeclared(commit.keys(), table);
          long firstKept = history(commit.keys(), table).firstKeptBy(which, commit.now());
          if (firstKept > state.firstKept()) {
            new TableStateWriter(commit).prune(state, firstKept);
          }
          return firstKept - state.firstKept();
        });
  }

  @Override
  public void drop(String table) {
    tenant.commitOnce(
        () -> new ByteWriter().text("drop").text(table),
        ReceiptCodec.COUNT,
        change(
            commit -> {
              new TableStateWriter(commit).drop(tables.existing(commit.keys(), table), null);
              return 1L;
            }));
    MultiCommitOperation.followUp(maintenance::sweep);
  }

  @Override
  public List<HistoryEntry> importPast(String table, List<PastStep> past) {
    SchemaHistoryImport steps = new SchemaHistoryImport(tables, table, past);
    try {
      return new MultiCommitOperation(tenant, "importing the past of table " + table)
          .run(handle -> importPast(handle, table, steps));
    } catch (VarveException failure) {
      // Each step is a change of its own, and one that does not fit the rows is refused as such.
      throw failure.getCause() instanceof VarveException step
              && step.code() == ErrorCode.INCOMPATIBLE_SCHEMA
          ? step
          : failure;
    }
  }

  private List<HistoryEntry> importPast(
      TenantHandle handle, String table, SchemaHistoryImport steps) {
    List<HistoryEntry> added = new ArrayList<>();
    while (!handle.readDurable(steps::remaining).isEmpty()) {
      Optional<HistoryEntry> entry =
          afterBackfills(table, () -> handle.commit(change(steps::recordNext)));
      entry.ifPresent(added::add);
      awaitBackfill(table, entry.map(HistoryEntry::generation).orElse(Long.MAX_VALUE));
    }
    if (!added.isEmpty()) {
      afterChange.accept(table);
    }
    return added;
  }

  private static <T> TenantChange<T> change(Function<CommitContext, T> work) {
    return TenantChange.withScope(TenantChange.PartitionScope.TENANT_AND_SYSTEM, work);
  }
}
