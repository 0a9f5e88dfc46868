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
  private final Time time;
  private final Randomness randomness;
  private final List<CommitLane> lanes;

  public GroupCommitter(Store store, Time time, Randomness randomness, Observer observer) {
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
    Instant now = time.now().truncatedTo(ChronoUnit.MICROS);
    CommitRequest<T> request = new CommitRequest<>(tenant, actor, change, now, randomness);
    T result;
    try {
      result = lanes.get(Math.floorMod(tenant.name().hashCode(), lanes.size())).commit(request);
    } catch (SystemScopeNeeded needed) {
      TenantChange<T> wider =
          TenantChange.withScope(TenantChange.PartitionScope.TENANT_AND_SYSTEM, change::apply);
      return commit(tenant, actor, wider, onWrite);
    }
    if (request.wrote()) {
      onWrite.run();
    }
    return result;
  }

  /** Refuses new requests, and waits for those already taken. */
  @Override
  public void close() {
    lanes.forEach(CommitLane::close);
  }
}
