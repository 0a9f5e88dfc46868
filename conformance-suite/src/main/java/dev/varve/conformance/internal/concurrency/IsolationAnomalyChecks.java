package dev.varve.conformance.internal.concurrency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.conformance.internal.StoreRetry;
import dev.varve.conformance.internal.TemporaryStore;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Checks that a store prevents lost updates, write skew, phantoms and double appends. Each check
 * runs two writes through two store instances, with all of the second between the first one's read
 * and its commit.
 */
public final class IsolationAnomalyChecks {
  /**
   * How long the first write waits for the second. A store that locks blocks the second write
   * instead, which is also correct.
   */
  private static final Duration SECOND_WRITE_WAIT = Duration.ofMillis(60);

  private static final Partition SHARED = new Partition("shared");

  private final Store first;
  private final Store second;
  private final Set<Partition> firstNames = new HashSet<>(Set.of(SHARED));
  private final Set<Partition> secondNames = new HashSet<>(Set.of(SHARED));

  /** Besides the partition that they share, each write names this many of its own. */
  public IsolationAnomalyChecks(TemporaryStore temporaryStore, int firstOthers, int secondOthers) {
    first = temporaryStore.open();
    second = temporaryStore.open();
    IntStream.range(0, firstOthers).forEach(i -> firstNames.add(new Partition("a" + i)));
    IntStream.range(0, secondOthers).forEach(i -> secondNames.add(new Partition("z" + i)));
  }

  public void lostUpdate() {
    StoredCounter counter = StoredCounter.in(SHARED, 0);
    Consumer<Transaction> increment = tx -> counter.set(tx, counter.get(tx) + 1);
    race(increment, increment);
    assertThat(StoreRetry.read(first, counter::get))
        .as("a counter after two increments")
        .isEqualTo(2);
  }

  public void writeSkew() {
    StoredCounter x = StoredCounter.in(SHARED, 0);
    StoredCounter y = StoredCounter.in(SHARED, 1);
    race(tx -> x.set(tx, 1 - y.get(tx)), tx -> y.set(tx, 1 - x.get(tx)));
    long set = StoreRetry.read(first, snapshot -> x.get(snapshot) + y.get(snapshot));
    assertThat(set)
        .as("flags set by two writes that each set one only if the other is not")
        .isEqualTo(1);
  }

  public void phantom() {
    Scan all = new Scan(Range.all(SHARED, Space.STATE), false, 10, 1_000);
    IntFunction<Consumer<Transaction>> insertIfEmpty =
        id ->
            tx -> {
              if (tx.scan(all).entries().isEmpty()) {
                StoredCounter.in(SHARED, id).set(tx, 1);
              }
            };
    race(insertIfEmpty.apply(0), insertIfEmpty.apply(1));
    assertThat(StoreRetry.read(first, snapshot -> snapshot.scan(all)).entries())
        .as("a range into which two writes each inserted only if it was empty")
        .hasSize(1);
  }

  public void doubleAppend() {
    Key key = Key.of(SHARED, Space.LOG, new byte[0]);
    Consumer<Transaction> append = tx -> tx.append(key, new byte[0]);
    assertThatThrownBy(() -> race(append, append))
        .as("the later of two appends of one key")
        .satisfiesAnyOf(
            thrown -> assertThat(thrown).isInstanceOf(StoreException.LogKeyExists.class),
            thrown -> assertThat(thrown).hasCauseInstanceOf(StoreException.LogKeyExists.class));
  }

  /**
   * Two writes to different partitions append the same shared key and set one of their own. Where
   * the store has no shared keys, they name the system partition.
   */
  public void sharedKeys() {
    Key snapshot = Key.of(Partition.SYSTEM, Space.LOG, new byte[] {1});
    IntFunction<Consumer<Transaction>> register =
        id ->
            tx -> {
              tx.shared().append(snapshot, new byte[] {7});
              StoredCounter.in(Partition.SYSTEM, id).set(tx.shared(), 1);
            };
    nameOnly(new Partition("a"), new Partition("z"));
    race(register.apply(0), register.apply(1));
    Scan all = new Scan(Range.all(Partition.SYSTEM, Space.STATE), false, 10, 1_000);
    assertThat(StoreRetry.read(first, each -> each.scan(all)).entries()).hasSize(2);
    List<byte[]> appended = StoreRetry.read(first, each -> each.getAll(List.of(snapshot)));
    assertThat(appended).containsExactly(new byte[] {7});
  }

  /**
   * A write sets a shared key unless a flag is set, and another sets the flag. The key is then
   * final.
   */
  public void closingSharedKeys() {
    StoredCounter closed = StoredCounter.in(Partition.SYSTEM, 0);
    StoredCounter listed = StoredCounter.in(Partition.SYSTEM, 1);
    nameOnly(new Partition("a"), Partition.SHARED_KEYS);
    secondNames.add(Partition.SYSTEM);
    AtomicLong seen = new AtomicLong();
    race(
        tx -> listed.set(tx.shared(), closed.get(tx) == 0 ? 1 : 0),
        () -> {
          StoreRetry.write(second, secondNames, tx -> closed.set(tx, 1));
          seen.set(StoreRetry.read(second, listed::get));
        });
    assertThat(StoreRetry.read(first, listed::get))
        .as("a shared key, against its value just after shared keys were closed")
        .isEqualTo(seen.get());
  }

  private void nameOnly(Partition ofFirst, Partition ofSecond) {
    Set<Partition> both = first.hasSharedKeys() ? Set.of() : Set.of(Partition.SYSTEM);
    for (Set<Partition> names : List.of(firstNames, secondNames)) {
      names.clear();
      names.addAll(both);
    }
    firstNames.add(ofFirst);
    secondNames.add(ofSecond);
  }

  private void race(Consumer<Transaction> slow, Consumer<Transaction> quick) {
    race(slow, () -> StoreRetry.write(second, secondNames, quick));
  }

  private void race(Consumer<Transaction> slow, Runnable quick) {
    // A first call may have to connect, which would use up the time allowed for the second write.
    StoreRetry.write(second, secondNames, tx -> StoredCounter.in(SHARED, 0).get(tx));
    List<Future<?>> rival = new ArrayList<>();
    try {
      StoreRetry.write(
          first,
          firstNames,
          tx -> {
            slow.accept(tx);
            if (rival.isEmpty()) {
              rival.add(BackgroundTasks.start(quick));
              BackgroundTasks.await(rival.get(0), SECOND_WRITE_WAIT);
            }
          });
    } finally {
      BackgroundTasks.join(rival);
    }
  }
}
