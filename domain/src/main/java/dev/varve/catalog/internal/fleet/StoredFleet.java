package dev.varve.catalog.internal.fleet;

import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.Rollout;
import dev.varve.catalog.RolloutOptions;
import dev.varve.catalog.internal.ChangeAuthorship;
import dev.varve.catalog.internal.FleetReader;
import dev.varve.catalog.internal.SchemaLineRecorder;
import dev.varve.catalog.spi.BackfillCounter;
import dev.varve.catalog.spi.FleetCatalogs;
import dev.varve.catalog.spi.SteppedFleet;
import dev.varve.commit.internal.MultiCommitOperation;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.jobs.internal.JobRange;
import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.paging.Page;
import dev.varve.paging.internal.CursorCodec;
import dev.varve.paging.spi.PageSize;
import dev.varve.ports.Time;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.spi.TenantNames;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Implements {@link Fleet} on a store in this process. */
public record StoredFleet(FleetParts parts, LedgerActor actor)
    implements SteppedFleet, BackfillCounter, FleetCatalogs {
  /** Each tenant's change takes at least one commit, so these pages are short. */
  private static final int TENANTS_PER_ENSURE_PAGE = 16;

  private FleetReader reader() {
    return new FleetReader(parts.reader(), parts.tables());
  }

  @Override
  public Page<Member> page(String table, @Nullable String cursor) {
    return reader().members(table, cursor, PageSize.DEFAULT);
  }

  @Override
  public Stream<Member> members(String table) {
    return Page.stream(
        reader().members(table, null, FleetReader.PAGE),
        cursor -> reader().members(table, cursor, FleetReader.PAGE));
  }

  @Override
  public List<Cohort> census(String table) {
    return reader().censusByVersion(table).orElseGet(() -> SteppedFleet.super.census(table));
  }

  @Override
  public Stream<TenantCatalog> catalogs() {
    return reader().catalogs();
  }

  @Override
  public Step firstStep(TableSchema schema, RolloutOptions options, boolean reserve) {
    long worker = parts.jobs().newWorker();
    new RolloutStarter(parts, actor).start(schema, options, reserve ? worker : 0);
    return new Step(afterChange(schema.name()), worker, true, List.of());
  }

  @Override
  public Step nextStep(String table, long worker) {
    return new RolloutWorker(parts, worker == 0 ? parts.jobs().newWorker() : worker).step(table);
  }

  @Override
  public Time time() {
    return parts.time();
  }

  /** The tables whose rollouts may have work left. Finding them takes one read. */
  public List<String> unfinishedTables() {
    return parts
        .reader()
        .read(system -> JobRange.jobsStartingWith(system, RolloutRecord.JOBS))
        .stream()
        .map(job -> job.substring(RolloutRecord.JOBS.length()))
        .toList();
  }

  /** Reads what is stored about rollouts and new tenants' tables, and reports what is damaged. */
  public void check(IntegrityCheck.CheckReporter report) {
    report.attempt(() -> parts.reader().read(parts.newTenants()::read));
    parts
        .reader()
        .walk(Keyspace.Family.ROLLOUT.all())
        .forEach(item -> report.attempt(() -> check(Keyspace.nameIn(item.typedKey()), report)));
  }

  private void check(String table, IntegrityCheck.CheckReporter report) {
    rollout(table);
    boolean remembered =
        parts
            .reader()
            .read(
                system ->
                    RolloutProgress.read(system, parts.newTenants(), table).stream()
                        .allMatch(
                            last ->
                                SchemaLineRecorder.hasRolledOut(system, last.record().schema())));
    if (!remembered) {
      report.problem(
          "The fleet's schemas of table " + table + " lack the one that was rolled out last.");
    }
  }

  @Override
  public Optional<Rollout> rollout(String table) {
    return parts
        .reader()
        .read(system -> RolloutProgress.read(system, parts.newTenants(), table))
        .map(progress -> progress.toRollout(time().now()));
  }

  @Override
  public List<Rollout> rollouts() {
    return parts
        .reader()
        .walk(Keyspace.Family.ROLLOUT.all())
        .flatMap(item -> rollout(Keyspace.nameIn(item.typedKey())).stream())
        .toList();
  }

  @Override
  public Rollout pauseRollout(String table) {
    new RolloutControls(parts, actor).pause(table);
    return afterChange(table);
  }

  @Override
  public Rollout resumeRollout(String table) {
    new RolloutControls(parts, actor).resume(table);
    return afterChange(table);
  }

  @Override
  public Rollout removeFromNewTenants(String table) {
    new RolloutControls(parts, actor).removeFromNewTenants(table);
    return afterChange(table);
  }

  /** The change has committed, so a failure to read its result is no refusal. */
  private Rollout afterChange(String table) {
    try {
      return parts.progress(table).toRollout(time().now());
    } catch (VarveException failure) {
      throw Errors.partlyApplied("changing the rollout of table " + table, failure);
    }
  }

  @Override
  public Page<Outcome> ensurePage(
      TableSchema schema, EnsureOptions options, @Nullable String cursor) {
    ChangeAuthorship.checkNote(options.note());
    CursorCodec cursors = new CursorCodec("rollout", schema.hash());
    KeySpan span = Keyspace.Family.TENANT.all().after(cursors.decodeKey(cursor));
    ScanPage page =
        parts
            .reader()
            .read(view -> view.scan(span, false, TENANTS_PER_ENSURE_PAGE, PageSize.BYTES));
    List<String> names =
        page.items().stream().map(item -> Keyspace.nameIn(item.typedKey())).toList();
    SchemaLineRecorder line =
        new SchemaLineRecorder(parts.system(actor), parts.tables(), schema, options);
    return new MultiCommitOperation(
            parts.system(actor), "changing table " + schema.name() + " in all tenants")
        .run(
            system -> {
              // Recorded first, so that no crash leaves a change that the admin ledger lacks.
              if (!options.isDryRun() && !names.isEmpty()) {
                Map<String, Object> payload = RolloutStarter.payload(schema, options, names);
                system.commit(
                    commit -> {
                      if (cursor == null) {
                        line.recordStart(commit);
                      }
                      return commit.record(EventType.FLEET_CHANGE_STARTED, payload);
                    });
              }
              List<Outcome> outcomes = new ArrayList<>();
              for (String name : names) {
                TenantHandle tenant = parts.handles().apply(TenantNames.partition(name), actor);
                parts.ensureIn(tenant, schema, options, line).ifPresent(outcomes::add);
              }
              return Page.of(outcomes, page.more() ? cursors.encodeKey(page.lastKey()) : null);
            });
  }

  @Override
  public long backfills() {
    int most = PageSize.MAX;
    return parts
        .reader()
        .read(view -> view.scan(Keyspace.Family.CHORES.all(), false, most, PageSize.BYTES))
        .items()
        .stream()
        .map(note -> parts.handles().apply(Keyspace.tenantIn(note.typedKey()), actor))
        .map(
            tenant ->
                tenant.read(
                    view -> view.scan(Keyspace.Family.BACKFILL.all(), false, most, PageSize.BYTES)))
        .mapToLong(scanPage -> scanPage.items().size())
        .sum();
  }
}
