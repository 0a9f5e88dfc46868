package dev.varve.catalog.internal.fleet;

import dev.varve.catalog.Rollout;
import dev.varve.commit.internal.CommitContext;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.jobs.internal.JobRange;
import dev.varve.ledger.EventType;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * Pauses and resumes a rollout, and changes what new tenants get, each with an admin ledger entry.
 */
record RolloutControls(FleetParts parts, LedgerActor actor) {
  void pause(String table) {
    change(
        table,
        (commit, progress) -> {
          RolloutRecord record = progress.record();
          if (record.isFinished()) {
            throw Errors.cannot(
                    ErrorCode.CONFLICT,
                    "pause the rollout of table " + table,
                    "it has finished",
                    "To undo it, roll out the earlier schema with a higher \"version\"")
                .with("table", table);
          } else if (!record.control().paused()) {
            record.with(record.control().asPaused()).write(commit.keys());
            commit.record(EventType.FLEET_CHANGE_PAUSED, payload(record));
          }
        });
  }

  void resume(String table) {
    RolloutProgress seen = parts.progress(table);
    // A backup or a copy has no ranges, since it may be older than the progress that they show.
    List<JobRange> planned =
        seen.state() == Rollout.State.PAUSED && seen.ranges().isEmpty()
            ? new RolloutStarter(parts, actor).plan(seen.record())
            : List.of();
    change(
        table,
        (commit, progress) -> {
          Rollout.State state = progress.state();
          if (state == Rollout.State.PAUSED || state == Rollout.State.STOPPED) {
            resume(commit, progress, progress.ranges().isEmpty() ? planned : progress.ranges());
          }
        });
  }

  private static void resume(
      CommitContext commit, RolloutProgress progress, List<JobRange> ranges) {
    long visited = 0;
    for (JobRange range : ranges) {
      RolloutTally tally = RolloutTally.of(range);
      JobRange next =
          tally.failed() > 0 ? range.advancedTo(range.after(), false, Bytes.EMPTY) : range;
      next.leasedTo(0, commit.now()).write(commit.keys());
      visited += tally.failed() > 0 ? 0 : tally.visited();
    }
    RolloutRecord record = progress.record();
    record
        .with(
            new RolloutRecord.Control(
                false, commit.now(), visited, progress.tally().failed(), Bytes.EMPTY))
        .write(commit.keys());
    commit.record(EventType.FLEET_CHANGE_RESUMED, payload(record));
  }

  void removeFromNewTenants(String table) {
    change(
        table,
        (commit, progress) -> {
          if (progress.givenToNewTenants().isPresent()) {
            parts.newTenants().remove(commit.keys(), table);
            commit.record(EventType.NEW_TENANT_TABLE_REMOVED, Map.of("table", table));
          }
        });
  }

  /**
   * If new tenants get an earlier schema of the table, they get the rollout's from now on, unless
   * it is a breaking change that tenants have refused.
   */
  void updateNewTenants(RolloutProgress seen) {
    RolloutRecord record = seen.record();
    boolean allowBreaking = record.options().ensureOptions().allowsBreaking();
    Predicate<TenantView> due =
        system ->
            parts.newTenants().find(system, record.table()).isPresent()
                && !record.schema().primaryKey().isEmpty()
                && parts.newTenants().wouldTake(system, record.schema(), allowBreaking)
                && (allowBreaking
                    || !seen.hasRefusals()
                    || !parts.newTenants().wouldBreak(system, record.schema()));
    if (seen.givenToNewTenants().isPresent() && parts.reader().read(due::test)) {
      change(
          record.table(),
          (commit, progress) -> {
            if (progress.record().run() == record.run() && due.test(commit.keys())) {
              parts.newTenants().put(commit.keys(), record.schema());
              commit.record(EventType.NEW_TENANT_TABLE_CHANGED, payload(record));
            }
          });
    }
  }

  /** Keeps the counts of a rollout whose ranges are all done, and deletes the ranges. */
  void finish(String table) {
    change(
        table,
        (commit, progress) -> {
          if (progress.state() == Rollout.State.RUNNING && progress.isAllDone()) {
            RolloutRecord record = progress.record();
            record.with(record.control().finishedWith(progress.tally())).write(commit.keys());
            commit.keys().clear(Keyspace.jobRanges(record.job()).prefixSpan());
          }
        });
  }

  private void change(String table, BiConsumer<CommitContext, RolloutProgress> work) {
    parts
        .system(actor)
        .commit(
            commit -> {
              work.accept(
                  commit, RolloutProgress.require(commit.keys(), parts.newTenants(), table));
              return true;
            });
  }

  private static Map<String, Object> payload(RolloutRecord record) {
    return Map.of("table", record.table(), "fingerprint", record.schema().fingerprint().toString());
  }
}
