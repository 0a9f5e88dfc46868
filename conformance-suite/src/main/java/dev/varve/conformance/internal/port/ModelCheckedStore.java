package dev.varve.conformance.internal.port;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.conformance.internal.StoreRetry;
import dev.varve.conformance.internal.TemporaryStore;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.Transaction;
import java.util.List;
import java.util.Set;

/** Runs each step on a real store and on a {@link SortedMapModel}, and checks that they agree. */
final class ModelCheckedStore {
  static final Set<Partition> EVERYWHERE = Set.copyOf(PartitionSpace.PARTITIONS);

  private final TemporaryStore temporaryStore;
  private Store store;
  private SortedMapModel model = new SortedMapModel();

  ModelCheckedStore(TemporaryStore temporaryStore) {
    this.temporaryStore = temporaryStore;
    store = temporaryStore.open();
  }

  Store store() {
    return store;
  }

  SortedMapModel model() {
    return model;
  }

  void take(StoreStep step) {
    if (step instanceof StoreStep.Commit commit) {
      commit(commit.operations());
    } else if (step instanceof StoreStep.Abandon abandon) {
      abandon(abandon.operations(), () -> {});
    } else if (step instanceof StoreStep.Read read) {
      read(read.readings());
    } else {
      store.close();
      store = temporaryStore.open();
    }
  }

  void commit(List<StoreOperation> operations) {
    model = StoreRetry.call(() -> store.write(EVERYWHERE, tx -> run(operations, tx)));
  }

  /** Makes the changes, runs {@code meanwhile}, and throws. */
  void abandon(List<StoreOperation> operations, Runnable meanwhile) {
    RuntimeException own = new IllegalStateException("The caller changed its mind");
    try {
      StoreRetry.write(
          store,
          EVERYWHERE,
          tx -> {
            run(operations, tx);
            meanwhile.run();
            throw own;
          });
    } catch (IllegalStateException thrown) {
      assertThat(thrown).as("what the write threw").isSameAs(own);
      return;
    }
    throw new AssertionError("The write hid what its function threw");
  }

  private SortedMapModel run(List<StoreOperation> operations, Transaction tx) {
    SortedMapModel next = model.copy();
    operations.forEach(operation -> operation.run(tx, next));
    return next;
  }

  void read(List<StoreOperation.ReadOperation> readings) {
    StoreRetry.read(
        store,
        snapshot -> {
          readings.forEach(readOperation -> readOperation.check(snapshot, model));
          return true;
        });
    for (StoreOperation.ReadOperation readOperation : readings) {
      if (readOperation instanceof StoreOperation.Get get) {
        get.checkValues(StoreRetry.call(() -> store.getAll(get.asked())), model);
      } else if (readOperation instanceof StoreOperation.ScanRange range
          && range.range().space().space() == Space.STATE) {
        model.checkLookup(store, range.range(), range.reverse(), range.maxEntries());
      }
    }
  }

  void checkAll() {
    model.checkAll(store);
  }
}
