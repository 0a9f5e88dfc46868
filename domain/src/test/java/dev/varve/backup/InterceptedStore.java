package dev.varve.backup;

import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import java.util.Set;
import java.util.function.Function;

/**
 * Wraps a store so that a test can act before each call, lose commit replies or simulate a killed
 * process. Closing it leaves the wrapped store open.
 */
final class InterceptedStore implements Store {
  /** The process was killed. */
  static final class SimulatedKillError extends Error {
    private static final long serialVersionUID = 1L;
  }

  private final Store store;
  private Runnable beforeEach = () -> {};
  private long writesLeft = Long.MAX_VALUE;
  private boolean losingAnswers;
  long writes;
  long systemWrites;

  InterceptedStore(Store store) {
    this.store = store;
  }

  InterceptedStore beforeEachCall(Runnable action) {
    beforeEach = action;
    return this;
  }

  InterceptedStore killedAfter(long commits) {
    writesLeft = commits;
    return this;
  }

  /** Every other write commits and reports an unknown outcome. */
  InterceptedStore losingAnswers() {
    losingAnswers = true;
    return this;
  }

  @Override
  public <T> T read(Function<Snapshot, T> work) {
    beforeEach.run();
    return store.read(work);
  }

  @Override
  public <T> T write(Set<Partition> partitions, Function<Transaction, T> work) {
    beforeEach.run();
    if (writes >= writesLeft) {
      throw new SimulatedKillError();
    }
    T result = store.write(partitions, work);
    writes++;
    systemWrites += partitions.contains(Partition.SYSTEM) ? 1 : 0;
    if (losingAnswers && writes % 2 == 1) {
      throw new StoreException.OutcomeUnknown("The answer was lost.", null);
    }
    return result;
  }

  @Override
  public boolean hasSharedKeys() {
    return store.hasSharedKeys();
  }

  @Override
  public void close() {}
}
