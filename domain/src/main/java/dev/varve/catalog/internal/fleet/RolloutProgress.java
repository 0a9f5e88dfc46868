package dev.varve.catalog.internal.fleet;

import dev.varve.catalog.Rollout;
import dev.varve.catalog.internal.NewTenantTables;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.catalog.spi.RolloutFailures;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.jobs.internal.JobRange;
import dev.varve.jobs.internal.JobStore;
import dev.varve.schema.TableSchema;
import dev.varve.schema.spi.UnenforcedRules;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * A rollout with its ranges, as one snapshot shows them. Its state and wave follow from the ranges,
 * so workers need not agree on them through a key that all would write.
 *
 * @param ranges empty once it has finished, and in a store that was restored or copied
 * @param givenToNewTenants the table's schema for new tenants, if it has one
 */
record RolloutProgress(
    RolloutRecord record, List<JobRange> ranges, Optional<TableSchema> givenToNewTenants) {
  static Optional<RolloutProgress> read(
      TenantView system, NewTenantTables newTenants, String table) {
    TableStateReader.typedKey(table); // refuses a name that no table can have
    Bytes stored =
        system.getAll(List.of(Keyspace.rollout(table), Keyspace.NEW_TENANT_TABLES)).get(0);
    if (stored == null) {
      return Optional.empty();
    }
    RolloutRecord record = RolloutRecord.decode(stored);
    List<JobRange> ranges =
        JobRange.readAll(system, record.job()).stream()
            .filter(range -> range.run() == record.run())
            .toList();
    return Optional.of(new RolloutProgress(record, ranges, newTenants.find(system, table)));
  }

  static RolloutProgress require(TenantView system, NewTenantTables newTenants, String table) {
    return read(system, newTenants, table).orElseThrow(() -> RolloutFailures.noRollout(table));
  }

  RolloutTally tally() {
    return RolloutTally.of(
        record.isFinished()
            ? Stream.of(record.control().result())
            : ranges.stream().map(JobRange::notes));
  }

  Rollout.State state() {
    if (record.isFinished()) {
      return Rollout.State.FINISHED;
    } else if (record.control().paused() || ranges.isEmpty()) {
      return Rollout.State.PAUSED;
    }
    return failuresLeft() > 0 || (isAllDone() && !hasFailedCanary())
        ? Rollout.State.RUNNING
        : Rollout.State.STOPPED;
  }

  /**
   * The ranges that workers may lease. The very first batch has one worker, since it adds the
   * tenants' old schema to the fleet's line, which several would conflict over.
   */
  List<JobRange> offeredRanges() {
    boolean begun =
        ranges.stream().anyMatch(range -> range.done() || !range.position().equals(range.after()));
    return begun ? ranges : ranges.subList(0, 1);
  }

  /** Whether some tenant refused the schema itself, as one does a change that is breaking. */
  boolean hasRefusals() {
    return tally().failures().stream()
        .anyMatch(failure -> failure.cause().equals(ErrorCode.INCOMPATIBLE_SCHEMA.wireName()));
  }

  boolean isAllDone() {
    return ranges.stream().allMatch(JobRange::done);
  }

  /** How many more tenants may fail before it stops. */
  long failuresLeft() {
    OptionalLong limit = record.options().failureLimit();
    if (hasFailedCanary()) {
      return 0;
    } else if (stage() == RolloutRecord.CANARY_STAGE) {
      return 1;
    }
    return limit.isEmpty()
        ? Long.MAX_VALUE
        : Math.max(1, Math.min(limit.getAsLong(), Long.MAX_VALUE / 2))
            + record.control().failedBefore()
            - tally().failed();
  }

  private boolean hasFailedCanary() {
    return ranges.stream()
        .anyMatch(
            range ->
                range.stage() == RolloutRecord.CANARY_STAGE && RolloutTally.of(range).failed() > 0);
  }

  private int stage() {
    if (ranges.isEmpty() && !record.isFinished()) {
      return record.options().canaryTenants().isEmpty() ? 1 : RolloutRecord.CANARY_STAGE;
    }
    return hasFailedCanary()
        ? RolloutRecord.CANARY_STAGE
        : ranges.stream()
            .filter(range -> !range.done())
            .mapToInt(JobRange::stage)
            .min()
            .orElse(record.lateStage());
  }

  Rollout toRollout(Instant now) {
    RolloutTally tally = tally();
    Rollout.State state = state();
    long tenants =
        state == Rollout.State.FINISHED
            ? tally.visited()
            : Math.max(record.tenants(), tally.visited());
    int workers = state == Rollout.State.RUNNING ? JobStore.liveWorkers(ranges, now).size() : 0;
    List<Integer> waves = record.options().wavePercentages();
    return new CatalogResults.RolloutValue(
        record.table(),
        record.schema().fingerprint(),
        record.schema().version(),
        state,
        record.startedAt(),
        record.actor(),
        Math.min(stage(), waves.size()),
        waves,
        tenants,
        tally.outcomes(),
        tally.failures(),
        givenToNewTenants.isPresent(),
        workers,
        workers == 0 ? Optional.empty() : timeLeft(tally.visited(), tenants, now),
        Stream.concat(tally.undoWarnings().stream(), UnenforcedRules.in(record.schema()).stream())
            .toList());
  }

  private Optional<Duration> timeLeft(long visited, long tenants, Instant now) {
    long done = visited - record.control().visitedBefore();
    long millis = Duration.between(record.control().since(), now).toMillis();
    return done <= 0 || millis < 0
        ? Optional.empty()
        : Optional.of(Duration.ofMillis((long) ((double) millis / done * (tenants - visited))));
  }
}
