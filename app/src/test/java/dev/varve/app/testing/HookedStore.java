package dev.varve.app.testing;

import dev.varve.memory.spi.MemoryStore;
import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;

/** The in-memory store, with its reads counted and room for a test to step in after a commit. */
public final class HookedStore implements Store {
  private final Store store = new MemoryStore(Time.system());
  private final AtomicReference<Runnable> afterCommit = new AtomicReference<>();
  public final AtomicInteger reads = new AtomicInteger();
  public final AtomicInteger commits = new AtomicInteger();
  public volatile boolean down;

  /** If set, every read throws it. */
  public volatile StoreException readFailure;

  /** Runs once, before the writer hears of the next commit. */
  public void afterNextCommit(Runnable step) {
    afterCommit.set(step);
  }

  @Override
  public <T> T read(Function<Snapshot, T> work) {
    if (down) {
      throw new StoreException.Unavailable("it is down", null);
    }
    if (readFailure != null) {
      throw readFailure;
    }
    reads.incrementAndGet();
    return store.read(work);
  }

  @Override
  public <T> T write(Set<Partition> partitions, Function<Transaction, T> work) {
    T result = store.write(partitions, work);
    commits.incrementAndGet();
    Optional.ofNullable(afterCommit.getAndSet(null)).ifPresent(Runnable::run);
    return result;
  }

  @Override
  public void close() {
    store.close();
  }
}
