package dev.varve.testing;

import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.Transaction;
import dev.varve.ports.store.WriteBuffer;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** A store that counts the reads and commits that a remote database would have to answer. */
public final class RoundTripCounter implements Store {
  private final Store store;
  private int reads;
  private int keys;
  private int commits;

  public RoundTripCounter(Store store) {
    this.store = store;
  }

  /** The counts since the last call, with the keys that point reads asked for. */
  public String take() {
    String counted = "reads " + reads + ", keys " + keys + ", commits " + commits;
    reads = 0;
    keys = 0;
    commits = 0;
    return counted;
  }

  private Snapshot counting(Snapshot snapshot) {
    return new Snapshot() {
      @Override
      public List<byte[]> getAll(List<Key> asked) {
        reads++;
        keys += asked.size();
        return snapshot.getAll(asked);
      }

      @Override
      public Batch scan(Scan scan) {
        reads++;
        return snapshot.scan(scan);
      }
    };
  }

  @Override
  public <T> T read(Function<Snapshot, T> work) {
    return store.read(snapshot -> work.apply(counting(snapshot)));
  }

  @Override
  public <T> T write(Set<Partition> partitions, Function<Transaction, T> work) {
    return store.write(
        partitions,
        transaction -> {
          WriteBuffer changes = new WriteBuffer(counting(transaction), partitions);
          T result = work.apply(changes);
          commits += changes.isEmpty() ? 0 : 1;
          changes.applyTo(transaction);
          return result;
        });
  }

  @Override
  public boolean hasSharedKeys() {
    return true;
  }

  @Override
  public void close() {}
}
