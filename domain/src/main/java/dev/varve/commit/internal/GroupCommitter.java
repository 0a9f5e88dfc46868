package dev.varve.commit.internal;

import dev.varve.ledger.spi.LedgerActor;
import dev.varve.ports.Observer;
import dev.varve.ports.Randomness;
import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;

/**
 * Group commit, in as many {@link CommitLane}s as the store can use. A tenant keeps to one lane, so
 * its requests keep their order and never wait for each other's locks.
 */
public final class GroupCommitter implements AutoCloseable {
  private final Store store;
  private final Observer observer;
  private final Time time;
  private final Randomness randomness;
  private final List<CommitLane> lanes;

  public GroupCommitter(Store store, Time time, Randomness randomness, Observer observer) {
    this.store = store;
    this.observer = observer;
    this.time = time;
    this.randomness = randomness;
    lanes =
        Stream.generate(() -> new CommitLane(store, time, observer))
            .limit(Math.max(1, store.parallelWrites()))
            .toList();
  }

  /** Applies the change exactly once, and returns its result when that is durable. */
  public <T> T commit(Partition tenant, LedgerActor actor, TenantChange<T> change) {
    return commit(tenant, actor, change, () -> {});
  }

  /** The same, and {@code onWrite} runs before it returns if the change wrote anything. */
  <T> T commit(Partition tenant, LedgerActor actor, TenantChange<T> change, Runnable onWrite) {
    CommitRequest<T> request = request(tenant, actor, change, locksSystem(change));
    while (true) {
      try {
        T result = commitInLane(request);
        if (request.wrote()) {
          onWrite.run();
        }
        return result;
      } catch (SystemScopeNeeded needed) {
        request = request.again(true);
      } catch (AdminQueueTooLong tooLong) {
        for (boolean more = true; more; ) {
          more = commit(Partition.SYSTEM, actor, CommitContext.APPEND_QUEUED);
        }
        request = request.again(false);
      }
    }
  }

  /**
   * Applies one change to each of many tenants, in order, and returns the results up to the first
   * tenant where it fails. See {@link BatchCommit}.
   */
  <T> List<T> commitInEach(List<Partition> tenants, LedgerActor actor, TenantChange<T> change) {
    return new BatchCommit<T>(store, time, observer, this::commitInLane)
        .commit(
            tenants.stream()
                .map(tenant -> request(tenant, actor, change, locksSystem(change)))
                .toList());
  }

  private <T> T commitInLane(CommitRequest<T> request) {
    return lanes.get(Math.floorMod(request.tenant.name().hashCode(), lanes.size())).commit(request);
  }

  private <T> CommitRequest<T> request(
      Partition tenant, LedgerActor actor, TenantChange<T> change, boolean locksSystem) {
    Instant now = time.now().truncatedTo(ChronoUnit.MICROS);
    return new CommitRequest<>(tenant, actor, change, now, randomness, locksSystem);
  }

  private boolean locksSystem(TenantChange<?> change) {
    TenantChange.PartitionScope scope = change.partitionScope();
    return scope.locksSystem()
        || (scope != TenantChange.PartitionScope.TENANT && !store.hasSharedKeys());
  }

  /** Refuses new requests, and waits for those already taken. */
  @Override
  public void close() {
    lanes.forEach(CommitLane::close);
  }
}
