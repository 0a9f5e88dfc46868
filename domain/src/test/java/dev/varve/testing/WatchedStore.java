package dev.varve.testing;

import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.Transaction;
import dev.varve.ports.store.WriteBuffer;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;

/** A store that lets a test act around each write, and counts them. */
public final class WatchedStore implements Store {

  public final AtomicInteger writes = new AtomicInteger();
  public final AtomicInteger writesWithChanges = new AtomicInteger();

  /** Is given the write's number, from 1. */
  public volatile IntConsumer before = number -> {};

  public volatile IntConsumer after = number -> {};

  /** Is given the write's partitions, after {@link #before}. */
  public volatile Consumer<Set<Partition>> onPartitions = partitions -> {};

  public int parallelWrites = 1;
  public boolean sharedKeys;
  private final Store store;

  public WatchedStore(Store store) {
    this.store = store;
  }

  @Override
  public <T> T read(Function<Snapshot, T> work) {
    return store.read(work);
  }

  @Override
  public <T> T write(Set<Partition> partitions, Function<Transaction, T> work) {
    int number = writes.incrementAndGet();
    before.accept(number);
    onPartitions.accept(partitions);
    T result =
        store.write(
            partitions,
            transaction -> {
              T done = work.apply(transaction);
              if (transaction instanceof WriteBuffer changes && !changes.puts().isEmpty()) {
                writesWithChanges.incrementAndGet();
              }
              return done;
            });
    after.accept(number);
    return result;
  }

  @Override
  public int parallelWrites() {
    return parallelWrites;
  }

  @Override
  public boolean hasSharedKeys() {
    return sharedKeys;
  }

  @Override
  public void close() {}
}
