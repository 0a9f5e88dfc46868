package dev.varve.conformance.internal.port;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.conformance.internal.StoreRetry;
import dev.varve.conformance.internal.TemporaryStore;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Checks the store port's contract for a single caller: key order, snapshots, rollback, the
 * append-only log, and the separation of partitions and prefixes.
 */
public final class PortChecks {
  private PortChecks() {}

  public static void sortedMap(TemporaryStore temporaryStore, List<StoreStep> steps) {
    ModelCheckedStore modelCheckedStore = new ModelCheckedStore(temporaryStore);
    steps.forEach(modelCheckedStore::take);
    modelCheckedStore.checkAll();
  }

  /** Every key that was written bounds a range at each end, in each direction. */
  public static void ranges(TemporaryStore temporaryStore, List<StoreOperation> writes) {
    ModelCheckedStore modelCheckedStore = new ModelCheckedStore(temporaryStore);
    modelCheckedStore.commit(writes);
    List<StoreOperation.ReadOperation> walks = new ArrayList<>();
    for (PartitionSpace space : PartitionSpace.ALL) {
      for (String key : modelCheckedStore.model().at(space).keySet()) {
        for (boolean reverse : List.of(false, true)) {
          walks.add(
              new StoreOperation.ScanRange(
                  new HexKeyRange(space, key, null), reverse, 3, Integer.MAX_VALUE));
          walks.add(
              new StoreOperation.ScanRange(
                  new HexKeyRange(space, "", key), reverse, Integer.MAX_VALUE, 20));
        }
      }
    }
    modelCheckedStore.read(walks);
    modelCheckedStore.checkAll();
  }

  public static void ownWrites(
      TemporaryStore temporaryStore, List<StoreOperation> before, List<StoreOperation> changes) {
    ModelCheckedStore modelCheckedStore = new ModelCheckedStore(temporaryStore);
    modelCheckedStore.commit(before);
    StoreRetry.write(
        modelCheckedStore.store(),
        ModelCheckedStore.EVERYWHERE,
        tx -> {
          SortedMapModel model = modelCheckedStore.model().copy();
          changes.forEach(change -> change.run(tx, model));
          model.checkAll(tx);
        });
  }

  public static void snapshot(
      TemporaryStore temporaryStore, List<StoreOperation> before, List<StoreOperation> meanwhile) {
    ModelCheckedStore modelCheckedStore = new ModelCheckedStore(temporaryStore);
    modelCheckedStore.commit(before);
    Store reader = temporaryStore.open();
    StoreRetry.read(
        reader,
        snapshot -> {
          SortedMapModel seen = modelCheckedStore.model();
          seen.checkAll(snapshot);
          modelCheckedStore.commit(meanwhile);
          seen.checkAll(snapshot);
          return true;
        });
    modelCheckedStore.model().checkAll(reader);
  }

  public static void rollback(
      TemporaryStore temporaryStore, List<StoreOperation> before, List<StoreOperation> abandoned) {
    ModelCheckedStore modelCheckedStore = new ModelCheckedStore(temporaryStore);
    modelCheckedStore.commit(before);
    Store reader = temporaryStore.open();
    modelCheckedStore.abandon(abandoned, () -> modelCheckedStore.model().checkAll(reader));
    modelCheckedStore.checkAll();
  }

  public static void log(
      TemporaryStore temporaryStore, List<StoreOperation> before, List<StoreOperation> alongside) {
    ModelCheckedStore modelCheckedStore = new ModelCheckedStore(temporaryStore);
    PartitionSpace log = new PartitionSpace(PartitionSpace.PARTITIONS.get(0), Space.LOG);
    StoreOperation.LocatedKey taken = new StoreOperation.LocatedKey(log, "80");
    modelCheckedStore.commit(before);
    modelCheckedStore.commit(List.of(new StoreOperation.Write(taken, "01")));
    Key key = log.key(taken.key());
    Consumer<Transaction> others =
        tx -> {
          SortedMapModel scratch = modelCheckedStore.model().copy();
          alongside.forEach(write -> write.run(tx, scratch));
        };
    Key fresh = log.key("02");
    for (Consumer<Transaction> repeat :
        List.<Consumer<Transaction>>of(
            tx -> tx.append(key, new byte[] {2}),
            tx -> tx.append(key, requireNonNull(tx.get(key))),
            tx -> List.of(1, 2).forEach(size -> tx.append(fresh, new byte[size])))) {
      refused(modelCheckedStore, others.andThen(repeat), StoreException.LogKeyExists.class);
    }
    for (Consumer<Transaction> misuse :
        List.<Consumer<Transaction>>of(
            tx -> tx.put(key, new byte[0]),
            tx -> tx.delete(key),
            tx -> tx.clear(HexKeyRange.all(log).range()))) {
      refused(modelCheckedStore, misuse, IllegalArgumentException.class);
    }
    modelCheckedStore.checkAll();
    modelCheckedStore.commit(
        List.of(
            new StoreOperation.Remove(HexKeyRange.all(log)),
            new StoreOperation.Write(taken, "03")));
    modelCheckedStore.checkAll();
  }

  private static void refused(
      ModelCheckedStore modelCheckedStore, Consumer<Transaction> work, Class<?> failure) {
    assertThatThrownBy(
            () -> StoreRetry.write(modelCheckedStore.store(), ModelCheckedStore.EVERYWHERE, work))
        .isInstanceOf(failure);
  }

  /**
   * Writes the same keys to every space of every partition, and then empties those one at a time.
   */
  public static void partitions(TemporaryStore temporaryStore, List<StoreOperation> writes) {
    ModelCheckedStore modelCheckedStore = new ModelCheckedStore(temporaryStore);
    List<StoreOperation> everywhere = new ArrayList<>(writes);
    for (PartitionSpace space : PartitionSpace.ALL) {
      for (String key : List.of("", "00", "2d62", "62", "ff")) {
        everywhere.add(
            new StoreOperation.Write(
                new StoreOperation.LocatedKey(space, key),
                "%02x".formatted(PartitionSpace.ALL.indexOf(space))));
      }
    }
    modelCheckedStore.commit(everywhere);
    Key elsewhere = Key.of(new Partition("b"), Space.STATE, new byte[0]);
    refused(
        modelCheckedStore, tx -> tx.put(elsewhere, new byte[0]), IllegalArgumentException.class);
    for (PartitionSpace space : PartitionSpace.ALL) {
      modelCheckedStore.checkAll();
      modelCheckedStore.commit(List.of(new StoreOperation.Remove(HexKeyRange.all(space))));
    }
  }

  public static void prefixes(
      TemporaryStore temporaryStore, List<StoreOperation> ours, List<StoreOperation> theirs) {
    try (TemporaryStore neighbour = temporaryStore.neighbour()) {
      ModelCheckedStore other = new ModelCheckedStore(neighbour);
      other.commit(theirs);
      ModelCheckedStore modelCheckedStore = new ModelCheckedStore(temporaryStore);
      modelCheckedStore.checkAll();
      modelCheckedStore.commit(ours);
      modelCheckedStore.checkAll();
      temporaryStore.close();
      other.checkAll();
      new SortedMapModel().checkAll(temporaryStore.open());
    }
  }

  public static void reopening(TemporaryStore temporaryStore, List<StoreOperation> writes) {
    ModelCheckedStore modelCheckedStore = new ModelCheckedStore(temporaryStore);
    modelCheckedStore.commit(writes);
    Store closed = modelCheckedStore.store();
    modelCheckedStore.take(new StoreStep.Reopen());
    modelCheckedStore.checkAll();
    List<Key> keys = List.of(PartitionSpace.ALL.get(0).key(""));
    assertThatThrownBy(() -> closed.getAll(keys)).isInstanceOf(StoreException.Unavailable.class);
    assertThatThrownBy(() -> closed.read(snapshot -> true))
        .isInstanceOf(StoreException.Unavailable.class);
    assertThatThrownBy(() -> closed.write(ModelCheckedStore.EVERYWHERE, tx -> true))
        .isInstanceOf(StoreException.Unavailable.class);
  }
}
