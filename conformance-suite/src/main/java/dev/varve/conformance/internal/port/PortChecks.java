package dev.varve.conformance.internal.port;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.conformance.internal.Retry;
import dev.varve.conformance.internal.Sandbox;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Checks the store port's contract for a single caller: key order, snapshots, rollback, the append-only log, and the separation of partitions and prefixes. */
public final class PortChecks {
  private PortChecks() {}

  public static void sortedMap(Sandbox sandbox, List<Step> steps) {
    Driver driver = new Driver(sandbox);
    steps.forEach(driver::take);
    driver.checkAll();
  }

  /** Every key that was written bounds a range at each end, in each direction. */
  public static void ranges(Sandbox sandbox, List<Operation> writes) {
    Driver driver = new Driver(sandbox);
    driver.commit(writes);
    List<Operation.Reading> walks = new ArrayList<>();
    for (Place place : Place.ALL) {
      for (String key : driver.model().at(place).keySet()) {
        for (boolean reverse : List.of(false, true)) {
          walks.add(new Operation.Walk(new Span(place, key, null), reverse, 3, Integer.MAX_VALUE));
          walks.add(new Operation.Walk(new Span(place, "", key), reverse, Integer.MAX_VALUE, 20));
        }
      }
    }
    driver.read(walks);
    driver.checkAll();
  }

  public static void ownWrites(Sandbox sandbox, List<Operation> before, List<Operation> changes) {
    Driver driver = new Driver(sandbox);
    driver.commit(before);
    Retry.write(
        driver.store(),
        Driver.EVERYWHERE,
        tx -> {
          Model model = driver.model().copy();
          changes.forEach(change -> change.run(tx, model));
          model.checkAll(tx);
        });
  }

  public static void snapshot(Sandbox sandbox, List<Operation> before, List<Operation> meanwhile) {
    Driver driver = new Driver(sandbox);
    driver.commit(before);
    Store reader = sandbox.open();
    Retry.read(
        reader,
        snapshot -> {
          Model seen = driver.model();
          seen.checkAll(snapshot);
          driver.commit(meanwhile);
          seen.checkAll(snapshot);
          return true;
        });
    driver.model().checkAll(reader);
  }

  public static void rollback(Sandbox sandbox, List<Operation> before, List<Operation> abandoned) {
    Driver driver = new Driver(sandbox);
    driver.commit(before);
    Store reader = sandbox.open();
    driver.abandon(abandoned, () -> driver.model().checkAll(reader));
    driver.checkAll();
  }

  public static void log(Sandbox sandbox, List<Operation> before, List<Operation> alongside) {
    Driver driver = new Driver(sandbox);
    Place log = new Place(Place.PARTITIONS.get(0), Space.LOG);
    Operation.At taken = new Operation.At(log, "80");
    driver.commit(before);
    driver.commit(List.of(new Operation.Write(taken, "01")));
    Key key = log.key(taken.key());
    Consumer<Transaction> others =
        tx -> {
          Model scratch = driver.model().copy();
          alongside.forEach(write -> write.run(tx, scratch));
        };
    Key fresh = log.key("02");
    for (Consumer<Transaction> repeat :
        List.<Consumer<Transaction>>of(
            tx -> tx.append(key, new byte[] {2}),
            tx -> tx.append(key, requireNonNull(tx.get(key))),
            tx -> List.of(1, 2).forEach(size -> tx.append(fresh, new byte[size])))) {
      refused(driver, others.andThen(repeat), StoreException.LogKeyExists.class);
    }
    for (Consumer<Transaction> misuse :
        List.<Consumer<Transaction>>of(
            tx -> tx.put(key, new byte[0]),
            tx -> tx.delete(key),
            tx -> tx.clear(Span.all(log).range()))) {
      refused(driver, misuse, IllegalArgumentException.class);
    }
    driver.checkAll();
    driver.commit(List.of(new Operation.Remove(Span.all(log)), new Operation.Write(taken, "03")));
    driver.checkAll();
  }

  private static void refused(Driver driver, Consumer<Transaction> work, Class<?> failure) {
    assertThatThrownBy(() -> Retry.write(driver.store(), Driver.EVERYWHERE, work))
        .isInstanceOf(failure);
  }

  /** Writes the same keys to every space of every partition, and then empties those one at a time. */
  public static void partitions(Sandbox sandbox, List<Operation> writes) {
    Driver driver = new Driver(sandbox);
    List<Operation> everywhere = new ArrayList<>(writes);
    for (Place place : Place.ALL) {
      for (String key : List.of("", "00", "2d62", "62", "ff")) {
        everywhere.add(
            new Operation.Write(
                new Operation.At(place, key), "%02x".formatted(Place.ALL.indexOf(place))));
      }
    }
    driver.commit(everywhere);
    Key elsewhere = Key.of(new Partition("b"), Space.STATE, new byte[0]);
    refused(driver, tx -> tx.put(elsewhere, new byte[0]), IllegalArgumentException.class);
    for (Place place : Place.ALL) {
      driver.checkAll();
      driver.commit(List.of(new Operation.Remove(Span.all(place))));
    }
  }

  public static void prefixes(Sandbox sandbox, List<Operation> ours, List<Operation> theirs) {
    try (Sandbox neighbour = sandbox.neighbour()) {
      Driver other = new Driver(neighbour);
      other.commit(theirs);
      Driver driver = new Driver(sandbox);
      driver.checkAll();
      driver.commit(ours);
      driver.checkAll();
      sandbox.close();
      other.checkAll();
      new Model().checkAll(sandbox.open());
    }
  }

  public static void reopening(Sandbox sandbox, List<Operation> writes) {
    Driver driver = new Driver(sandbox);
    driver.commit(writes);
    Store closed = driver.store();
    driver.take(new Step.Reopen());
    driver.checkAll();
    List<Key> keys = List.of(Place.ALL.get(0).key(""));
    assertThatThrownBy(() -> closed.getAll(keys)).isInstanceOf(StoreException.Unavailable.class);
    assertThatThrownBy(() -> closed.read(snapshot -> true))
        .isInstanceOf(StoreException.Unavailable.class);
    assertThatThrownBy(() -> closed.write(Driver.EVERYWHERE, tx -> true))
        .isInstanceOf(StoreException.Unavailable.class);
  }
}
