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
import dev.varve.encoding.internal.Packer;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
import dev.varve.ledger.internal.Change;
import dev.varve.ledger.internal.Commit;
import dev.varve.ledger.internal.MultiCommitOperation;
import dev.varve.ledger.internal.Receipt;
import dev.varve.ledger.internal.TenantHandle;
import dev.varve.paging.Page;
import dev.varve.paging.internal.Cursors;
import dev.varve.paging.internal.PageSize;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Span;
import dev.varve.tenancy.internal.TenantView;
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
  private final Tables tables;
  private final Chores chores;
  private final Consumer<String> afterChange;

  /** {@code afterChange} is told the name of each table that a call has declared. */
  public StoredCatalog(
      TenantHandle tenant, Tables tables, Chores chores, Consumer<String> afterChange) {
    this.afterChange = afterChange;
    this.tenant = tenant;
    this.tables = tables;
    this.chores = chores;
  }

  @Override
  public EnsureResult ensure(TableSchema schema, EnsureOptions options) {
    EnsureResult result = settle(schema, options);
    if (!options.isDryRun()) {
      afterCommit(schema.name(), () -> afterChange.accept(schema.name()));
    }
    return result;
  }

  private EnsureResult settle(TableSchema schema, EnsureOptions options) {
    Authorship.checkNote(options.note());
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
      awaitEnd(table.name(), table.generation());
    } else if (result.outcome() == EnsureResult.Outcome.CHANGED) {
      MultiCommitOperation.followUp(() -> chores.sweepIfDue(false));
    }
    TableInfo ended =
        new CatalogResults.Described(table.generation(), table.schema(), OptionalLong.empty());
    return new CatalogResults.Ensured(result.outcome(), ended, result.changes());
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
            new Packer()
                .text("ensure")
                .text(schema.toJson())
                .flag(options.allowsBreaking())
                .optionalText(options.note()),
        new EnsureReceipt(),
        change(
            commit -> {
              // First, since deciding needs the snapshot if the table already refers to it.
              Snapshots.store(commit, schema);
              Evolution evolution = decide(commit.keys(), schema, options);
              new TableWriter(commit).apply(evolution, Authorship.of(commit, options.note()));
              return result(commit.keys(), evolution);
            }));
  }

  /** The result, if declaring the schema has nothing to write and no lost snapshot to put back. */
  private Optional<EnsureResult> unchanged(
      TenantView view, TableSchema schema, EnsureOptions options) {
    if (!Snapshots.isStored(view, schema)
        && KnownFingerprint.read(view, schema.name(), schema.fingerprint()) != null) {
      return Optional.empty();
    }
    Evolution evolution = decide(view, schema, options);
    return evolution.writes() ? Optional.empty() : Optional.of(result(view, evolution));
  }

  private Evolution decide(TenantView view, TableSchema schema, EnsureOptions options) {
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
    return Evolution.decide(view, state, schema, options.allowsBreaking());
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
        chores.finishBackfill(table);
      }
    }
  }

  /** Finishes a generation's backfill and cleanup, and throws if the change was rolled back. */
  private void awaitEnd(String table, long generation) {
    boolean backfilled = fromAfterCommit(table, () -> finishBackfillIfAny(table));
    Optional<Generation> next =
        fromAfterCommit(
            table,
            () ->
                tenant.readDurable(view -> following(view, tables.find(view, table), generation)));
    MultiCommitOperation.followUp(() -> chores.sweepIfDue(backfilled));
    next.filter(Generation::takesBack)
        .ifPresent(
            takenBack -> {
              throw Errors.cannot(
                      ErrorCode.INCOMPATIBLE_SCHEMA,
                      "change table " + table,
                      takenBack.by().note()
                          + ", so generation "
                          + takenBack.number()
                          + " took the change back",
                      "Correct the rows and declare the schema again")
                  .with("table", table)
                  .with("taken_back_by", takenBack.number());
            });
  }

  private boolean finishBackfillIfAny(String table) {
    boolean backfilling = tenant.read(view -> tables.find(view, table)).isBackfilling();
    if (backfilling) {
      chores.finishBackfill(table);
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

  private static Optional<Generation> following(
      TenantView view, TableState state, long generation) {
    boolean kept = generation < state.generation() && generation + 1 >= state.firstKept();
    return kept ? Optional.of(Generation.read(view, state, generation + 1)) : Optional.empty();
  }

  private static EnsureResult result(TenantView view, Evolution evolution) {
    return new CatalogResults.Ensured(
        evolution.outcome(), describe(view, evolution.next()), evolution.changes());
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
    return new CatalogResults.Described(state.generation(), schema.build(), rows);
  }

  @Override
  public Page<TableInfo> page(@Nullable String cursor) {
    Cursors cursors = new Cursors("tables", tenant.name());
    Span span = Keyspace.Family.TABLE.all().after(cursors.decodeKey(cursor));
    return tenant.read(
        view -> {
          view.requireTenant();
          Found found = view.scan(span, false, PageSize.DEFAULT, PageSize.BYTES);
          List<TableInfo> described =
              found.items().stream()
                  .map(item -> tables.decode(view, Keyspace.nameIn(item.slot()), item.value()))
                  .filter(state -> state.layout() != null)
                  .map(state -> describe(view, state))
                  .toList();
          return Page.of(described, found.more() ? cursors.encodeKey(found.lastKey()) : null);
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

  private History history(TenantView view, String table) {
    return new History(view, tables.snapshots(), tables.everDeclared(view, table));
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
            new Packer()
                .text("prune")
                .text(table)
                .count(which.entriesToKeep())
                .count(which.firstGenerationToKeep())
                .text(which.time() + " " + which.age()),
        Receipt.COUNT,
        commit -> {
          TableState state = tables.everDeclared(commit.keys(), table);
          long firstKept = history(commit.keys(), table).firstKeptBy(which, commit.now());
          if (firstKept > state.firstKept()) {
            new TableWriter(commit).prune(state, firstKept);
          }
          return firstKept - state.firstKept();
        });
  }

  @Override
  public void drop(String table) {
    tenant.commitOnce(
        () -> new Packer().text("drop").text(table),
        Receipt.COUNT,
        change(
            commit -> {
              new TableWriter(commit).drop(tables.existing(commit.keys(), table), null);
              return 1L;
            }));
    MultiCommitOperation.followUp(chores::sweep);
  }

  @Override
  public List<HistoryEntry> importPast(String table, List<PastStep> past) {
    PastImport steps = new PastImport(tables, table, past);
    return new MultiCommitOperation(tenant, "importing the past of table " + table)
        .run(handle -> importPast(handle, table, steps));
  }

  private List<HistoryEntry> importPast(TenantHandle handle, String table, PastImport steps) {
    List<HistoryEntry> added = new ArrayList<>();
    while (!handle.readDurable(steps::remaining).isEmpty()) {
      Optional<HistoryEntry> entry =
          afterBackfills(table, () -> handle.commit(change(steps::recordNext)));
      entry.ifPresent(added::add);
      awaitEnd(table, entry.map(HistoryEntry::generation).orElse(Long.MAX_VALUE));
    }
    if (!added.isEmpty()) {
      afterChange.accept(table);
    }
    return added;
  }

  private static <T> Change<T> change(Function<Commit, T> work) {
    return Change.reaching(Change.Reach.TENANT_AND_SYSTEM, work);
  }
}
