package dev.varve.conformance.internal.port;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.conformance.internal.Retry;
import dev.varve.conformance.internal.Sandbox;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.Transaction;
import java.util.List;
import java.util.Set;

/** Runs each step on a real store and on a {@link Model}, and checks that they agree. */
final class Driver {
  static final Set<Partition> EVERYWHERE = Set.copyOf(Place.PARTITIONS);

  private final Sandbox sandbox;
  private Store store;
  private Model model = new Model();

  Driver(Sandbox sandbox) {
    this.sandbox = sandbox;
    store = sandbox.open();
  }

  Store store() {
    return store;
  }

  Model model() {
    return model;
  }

  void take(Step step) {
    if (step instanceof Step.Commit commit) {
      commit(commit.operations());
    } else if (step instanceof Step.Abandon abandon) {
      abandon(abandon.operations(), () -> {});
    } else if (step instanceof Step.Read read) {
      read(read.readings());
    } else {
      store.close();
      store = sandbox.open();
    }
  }

  void commit(List<Operation> operations) {
    model = Retry.call(() -> store.write(EVERYWHERE, tx -> run(operations, tx)));
  }

  /** Makes the changes, runs {@code meanwhile}, and throws. */
  void abandon(List<Operation> operations, Runnable meanwhile) {
    RuntimeException own = new IllegalStateException("The caller changed its mind");
    try {
      Retry.write(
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

  private Model run(List<Operation> operations, Transaction tx) {
    Model next = model.copy();
    operations.forEach(operation -> operation.run(tx, next));
    return next;
  }

  void read(List<Operation.Reading> readings) {
    Retry.read(
        store,
        snapshot -> {
          readings.forEach(reading -> reading.check(snapshot, model));
          return true;
        });
    for (Operation.Reading reading : readings) {
      if (reading instanceof Operation.Get get) {
        get.checkValues(Retry.call(() -> store.getAll(get.asked())), model);
      } else if (reading instanceof Operation.Walk walk
          && walk.span().place().space() == Space.STATE) {
        model.checkLookup(store, walk.span(), walk.reverse(), walk.maxEntries());
      }
    }
  }

  void checkAll() {
    model.checkAll(store);
  }
}
