package dev.varve.conformance.internal.concurrency;

import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Wraps a store, and fails its writes in a given sequence of network faults: a conflict, or an
 * unknown outcome with or without a commit.
 */
public final class ScriptedFaultStore implements Store {
  /** What happens to one write. */
  public enum Fault {
    NONE,
    FAIL_BEFORE_COMMIT,
    COMMIT_THEN_UNKNOWN,
    UNKNOWN_WITHOUT_COMMIT
  }

  private final Store store;
  private final Iterator<Fault> faults;

  /** The faults repeat for ever, with a fault-free write after each round. */
  public ScriptedFaultStore(Store store, List<Fault> plan) {
    this.store = store;
    List<Fault> round = new ArrayList<>(plan);
    round.add(Fault.NONE);
    faults = IntStream.iterate(0, i -> (i + 1) % round.size()).mapToObj(round::get).iterator();
  }

  private synchronized Fault next() {
    return faults.next();
  }

  @Override
  public <T> T write(Set<Partition> partitions, Function<Transaction, T> work) {
    Fault fault = next();
    T result =
        store.write(
            partitions,
            tx -> {
              T done = work.apply(tx);
              return switch (fault) {
                case FAIL_BEFORE_COMMIT ->
                    throw new StoreException.Conflict("An injected fault.", null);
                case UNKNOWN_WITHOUT_COMMIT -> throw unknown();
                case NONE, COMMIT_THEN_UNKNOWN -> done;
              };
            });
    if (fault == Fault.COMMIT_THEN_UNKNOWN) {
      throw unknown();
    }
    return result;
  }

  private static StoreException unknown() {
    return new StoreException.OutcomeUnknown("An injected fault.", null);
  }

  @Override
  public <T> T read(Function<Snapshot, T> work) {
    return store.read(work);
  }

  @Override
  public void close() {
    store.close();
  }
}
