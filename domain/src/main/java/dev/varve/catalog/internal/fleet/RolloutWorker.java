package dev.varve.catalog.internal.fleet;

import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.Rollout;
import dev.varve.catalog.internal.BatchedDeclaration;
import dev.varve.catalog.spi.SteppedFleet;
import dev.varve.error.spi.VarveLimits;
import dev.varve.jobs.internal.JobRange;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.ports.store.Partition;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Takes one step of a rollout: leases a range, changes a batch of its tenants, and saves that. */
record RolloutWorker(FleetParts parts, long id) {
  /** PostgreSQL locks the whole store for a write to more than 512 tenants. */
  private static final int BATCH = 500;

  /** Each outcome holds the schema, and a step's outcomes must fit one reply of a service. */
  private static final int OUTCOME_BYTES = VarveLimits.MIB;

  /** How much of the tenant list one step searches for the tenants that were created late. */
  private static final int LATE_SEARCH = 8_192;

  /**
   * The tenants that a step visits.
   *
   * @param searched the last name that was looked at
   * @param ends whether the range has no more
   */
  private record NextTenants(List<Partition> tenants, String searched, boolean ends) {}

  SteppedFleet.Step step(String table) {
    RolloutProgress progress = parts.progress(table);
    RolloutControls controls =
        new RolloutControls(parts, LedgerActor.named(progress.record().actor()));
    if (progress.state() != Rollout.State.RUNNING) {
      return idle(progress);
    } else if (progress.isAllDone()) {
      JobRange last = progress.ranges().get(progress.ranges().size() - 1);
      if (last.worker() != id && last.isLeasedAt(parts.time().now())) {
        return idle(progress);
      }
      controls.finish(table);
      return worked(table, List.of());
    }
    Optional<JobRange> range = parts.jobs().claim(progress.offeredRanges(), id);
    if (range.isEmpty()) {
      return idle(progress);
    } else if (range.get().stage() == progress.record().lateStage()) {
      controls.updateNewTenants(progress);
    }
    return worked(table, advance(progress, range.get()));
  }

  private SteppedFleet.Step idle(RolloutProgress progress) {
    return new SteppedFleet.Step(progress.toRollout(parts.time().now()), id, false, List.of());
  }

  private SteppedFleet.Step worked(String table, List<Fleet.Outcome> outcomes) {
    return new SteppedFleet.Step(
        parts.progress(table).toRollout(parts.time().now()), id, true, outcomes);
  }

  private List<Fleet.Outcome> advance(RolloutProgress progress, JobRange range) {
    RolloutRecord record = progress.record();
    NextTenants next = nextTenants(record, range);
    BatchRun batch =
        new BatchRun(parts, record, progress.failuresLeft(), parts.jobs().leaseRenewal(range));
    int visited = batch.visit(next.tenants());
    RolloutTally tally = RolloutTally.of(range);
    Map<Partition, EnsureResult> results = new LinkedHashMap<>();
    for (Fleet.Outcome outcome : batch.outcomes()) {
      tally.add(outcome);
      outcome.result().ifPresent(result -> results.put(new Partition(outcome.tenant()), result));
    }
    JobRange advanced =
        visited == next.tenants().size()
            ? range.advancedTo(next.searched(), next.ends(), tally.encode())
            : range.advancedTo(next.tenants().get(visited - 1).name(), false, tally.encode());
    parts
        .jobs()
        .save(
            range,
            advanced,
            all -> BatchedDeclaration.stillHolds(all, parts.tables(), record.table(), results));
    return batch.outcomes();
  }

  private NextTenants nextTenants(RolloutRecord record, JobRange range) {
    int most = Math.max(1, Math.min(BATCH, OUTCOME_BYTES / record.schema().snapshot().length));
    if (range.stage() == RolloutRecord.CANARY_STAGE) {
      List<Partition> rest =
          record.options().canaryTenants().stream()
              .filter(name -> name.compareTo(range.position()) > 0)
              .limit(most)
              .map(Partition::new)
              .toList();
      return new NextTenants(
          rest,
          rest.isEmpty() ? range.position() : rest.get(rest.size() - 1).name(),
          rest.size() < most);
    }
    boolean late = range.stage() == record.lateStage();
    ScanPage page =
        parts
            .reader()
            .read(
                system ->
                    system.scan(
                        range.remaining(),
                        false,
                        late ? LATE_SEARCH : most + 1,
                        Integer.MAX_VALUE));
    List<Partition> tenants = new ArrayList<>();
    String searched = range.position();
    for (ScanPage.Item item : page.items()) {
      if (tenants.size() == most) {
        return new NextTenants(tenants, searched, false);
      } else if (record.existedAtStart(item) != late && !record.isCanary(item)) {
        tenants.add(Keyspace.tenantIn(item.typedKey()));
      }
      searched = Keyspace.nameIn(item.typedKey());
    }
    return new NextTenants(tenants, searched, !page.more());
  }
}
