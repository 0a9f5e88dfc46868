package dev.varve.catalog.internal.fleet;

import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.Rollout;
import dev.varve.catalog.RolloutOptions;
import dev.varve.catalog.internal.ChangeAuthorship;
import dev.varve.catalog.internal.NewTenantTables;
import dev.varve.catalog.internal.SchemaLineRecorder;
import dev.varve.commit.internal.CommitContext;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.jobs.internal.JobRange;
import dev.varve.jobs.internal.TenantRangePlanner;
import dev.varve.ledger.EventType;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.ports.store.Partition;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.WritableTenantView;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Plans a rollout's ranges, and stores it with its entry in the admin ledger. */
record RolloutStarter(FleetParts parts, LedgerActor actor) {
  /** The admin ledger's entry names this many tenants, and counts them if there are more. */
  private static final int NAMES_RECORDED = 1_000;

  /** Starts the rollout, or leaves the same one in place. {@code worker} is 0, or reserves it. */
  void start(TableSchema schema, RolloutOptions options, long worker) {
    EnsureOptions ensure = options.ensureOptions();
    ChangeAuthorship.checkNote(ensure.note());
    Instant now = parts.time().now().truncatedTo(ChronoUnit.MICROS);
    Optional<RolloutProgress> last =
        parts.reader().readDurable(system -> lastRollout(system, schema.name()));
    long run = parts.jobs().nextRun(last.map(each -> each.record().run()).orElse(0L));
    RolloutRecord asked =
        new RolloutRecord(
            run, schema, options, actor.name(), now, 0, RolloutRecord.Control.startingAt(now));
    if (last.isPresent() && staysInPlace(last.get(), asked, worker)) {
      return;
    }
    requireCanaries(options.canaryTenants());
    RolloutRecord record = counted(asked);
    List<JobRange> ranges =
        plan(record).stream()
            .map(range -> worker == 0 ? range : range.leasedTo(worker, parts.time().now()))
            .toList();
    List<String> names = firstNames();
    parts.system(actor).commit(commit -> store(commit, record, ranges, worker, names));
  }

  /** A damaged rollout counts as none, so that starting another replaces it. */
  private Optional<RolloutProgress> lastRollout(TenantView system, String table) {
    try {
      return RolloutProgress.read(system, parts.newTenants(), table);
    } catch (VarveException failure) {
      if (failure.code() != ErrorCode.CORRUPT) {
        throw failure;
      }
      return Optional.empty();
    }
  }

  private static boolean staysInPlace(RolloutProgress last, RolloutRecord asked, long worker) {
    Rollout.State state = last.state();
    if (state == Rollout.State.FINISHED) {
      return false;
    }
    TableSchema newer = last.record().schema();
    if (NewTenantTables.isOlder(
        asked.schema(), newer, asked.options().ensureOptions().allowsBreaking())) {
      throw Errors.cannot(
              ErrorCode.CONFLICT,
              "roll out table " + asked.table(),
              "the rollout of version "
                  + newer.version().orElseThrow()
                  + " has not finished, and this schema is older",
              "Give it a higher \"version\"")
          .with("table", asked.table());
    }
    // A caller who reserves a running rollout wants to hear of every tenant, so it starts again.
    return last.record().asksTheSameAs(asked)
        && (last.record().control().paused() || (state == Rollout.State.RUNNING && worker == 0));
  }

  private void requireCanaries(List<String> canaries) {
    List<@Nullable Bytes> found =
        parts.reader().getAll(canaries.stream().map(Keyspace::tenant).toList());
    for (int i = 0; i < canaries.size(); i++) {
      if (found.get(i) == null) {
        throw Errors.notFound(
            "use the canary " + canaries.get(i),
            "there is no such tenant",
            "See `varve tenant list`");
      }
    }
  }

  private RolloutRecord counted(RolloutRecord record) {
    long inWaves = new TenantRangePlanner(parts.reader()).tenants(inWaves(record)).count();
    return record.withTenants(inWaves + record.options().canaryTenants().size());
  }

  /** The canaries, the ranges of each wave, and then all names again for the new tenants. */
  List<JobRange> plan(RolloutRecord record) {
    RolloutOptions options = record.options();
    List<JobRange> ranges = new ArrayList<>();
    if (!options.canaryTenants().isEmpty()) {
      ranges.add(JobRange.of(record.job(), record.run(), 0, RolloutRecord.CANARY_STAGE, "", null));
    }
    long inWaves = record.tenants() - options.canaryTenants().size();
    ranges.addAll(
        new TenantRangePlanner(parts.reader())
            .plan(record.job(), record.run(), inWaves(record), inWaves, options.wavePercentages()));
    int number = ranges.get(ranges.size() - 1).number() + 1;
    ranges.add(JobRange.of(record.job(), record.run(), number, record.lateStage(), "", null));
    return ranges;
  }

  private static Predicate<ScanPage.Item> inWaves(RolloutRecord record) {
    return tenant -> record.existedAtStart(tenant) && !record.isCanary(tenant);
  }

  private List<String> firstNames() {
    return parts
        .reader()
        .readAllTenants(all -> all.tenants(Keyspace.Family.TENANT.all(), NAMES_RECORDED))
        .stream()
        .map(Partition::name)
        .toList();
  }

  private boolean store(
      CommitContext commit,
      RolloutRecord record,
      List<JobRange> ranges,
      long worker,
      List<String> names) {
    WritableTenantView system = commit.keys();
    Optional<RolloutProgress> last = lastRollout(system, record.table());
    if (last.isPresent() && staysInPlace(last.get(), record, worker)) {
      return false;
    }
    record.write(system);
    system.clear(Keyspace.jobRanges(record.job()).prefixSpan());
    ranges.forEach(range -> range.write(system));
    RolloutOptions options = record.options();
    boolean allowBreaking = options.ensureOptions().allowsBreaking();
    // A change that looks breaking waits until the waves have shown that the tenants accept it.
    if (options.includesNewTenants()
        && parts.newTenants().wouldTake(system, record.schema(), allowBreaking)
        && (allowBreaking || !parts.newTenants().wouldBreak(system, record.schema()))) {
      parts.newTenants().put(system, record.schema());
    }
    new SchemaLineRecorder(
            parts.system(actor), parts.tables(), record.schema(), options.ensureOptions())
        .recordStart(commit);
    commit.record(EventType.FLEET_CHANGE_STARTED, payload(record, names));
    return true;
  }

  /** The members that every change to all tenants has in the admin ledger. */
  static Map<String, Object> payload(
      TableSchema schema, EnsureOptions options, List<String> tenants) {
    Map<String, Object> payload = new HashMap<>();
    payload.put("table", schema.name());
    payload.put("fingerprint", schema.fingerprint().toString());
    payload.put("allow_breaking", options.allowsBreaking());
    payload.put("tenants", tenants);
    return payload;
  }

  private static Map<String, Object> payload(RolloutRecord record, List<String> names) {
    RolloutOptions options = record.options();
    Map<String, Object> payload = payload(record.schema(), options.ensureOptions(), names);
    if (record.tenants() > names.size()) {
      payload.put("tenant_count", record.tenants());
    }
    if (!options.canaryTenants().isEmpty()) {
      payload.put("canaries", options.canaryTenants());
    }
    if (options.wavePercentages().size() > 1) {
      payload.put("waves", options.wavePercentages());
    }
    if (options.includesNewTenants()) {
      payload.put("new_tenants", true);
    }
    options.failureLimit().ifPresent(limit -> payload.put("max_failures", Long.toString(limit)));
    return payload;
  }
}
