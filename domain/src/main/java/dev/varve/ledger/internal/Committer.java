package dev.varve.ledger.internal;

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
 * Group commit, in as many {@link Lane}s as the store can use. A tenant keeps to one lane, so its
 * requests keep their order and never wait for each other's locks.
 */
public final class Committer implements AutoCloseable {
  private final Time time;
  private final Randomness randomness;
  private final List<Lane> lanes;

  public Committer(Store store, Time time, Randomness randomness, Observer observer) {
    this.time = time;
    this.randomness = randomness;
    lanes =
        Stream.generate(() -> new Lane(store, time, observer))
            .limit(Math.max(1, store.parallelWrites()))
            .toList();
  }

  /** Applies the change exactly once, and returns its result when that is durable. */
  public <T> T commit(Partition tenant, Actor actor, Change<T> change) {
    Instant now = time.now().truncatedTo(ChronoUnit.MICROS);
    return lanes
        .get(Math.floorMod(tenant.name().hashCode(), lanes.size()))
        .commit(new Request<>(tenant, actor, change, now, randomness));
  }

  /** Refuses new requests, and waits for those already taken. */
  @Override
  public void close() {
    lanes.forEach(Lane::close);
  }
}
