package dev.varve.conformance.internal.concurrency;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.conformance.internal.StoreRetry;
import dev.varve.conformance.internal.TemporaryStore;
import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Lookup;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/**
 * Checks that concurrent writes through two store instances are atomic and applied once. Each write
 * moves a unit between two partitions and appends to the log of one. Meanwhile a reader checks the
 * totals, in snapshots and through {@code getAll} and {@code lookUp}.
 */
public final class ConcurrentTransferCheck {
  private static final List<Partition> PARTITIONS =
      Stream.of("a", "b", "c").map(Partition::new).toList();

  /** One write: moves a unit from one partition to another, given by their indexes. */
  public record Transfer(int from, int to) {}

  private final List<Store> stores;

  public ConcurrentTransferCheck(TemporaryStore temporaryStore) {
    stores = List.of(temporaryStore.open(), temporaryStore.open());
  }

  /** What each writer does. */
  public static Arbitrary<List<List<Transfer>>> writers() {
    Arbitrary<Integer> partition = Arbitraries.integers().between(0, PARTITIONS.size() - 1);
    return Combinators.combine(partition, partition)
        .as(Transfer::new)
        .list()
        .ofMinSize(1)
        .ofMaxSize(12)
        .list()
        .ofMinSize(2)
        .ofMaxSize(4);
  }

  public void run(List<List<Transfer>> writers) {
    List<Future<?>> running = new ArrayList<>();
    for (List<Transfer> transfers : writers) {
      Store store = stores.get(running.size() % 2);
      running.add(
          BackgroundTasks.start(() -> transfers.forEach(transfer -> commit(store, transfer))));
    }
    try {
      while (!running.stream().allMatch(Future::isDone)) {
        StoreRetry.read(stores.get(0), ConcurrentTransferCheck::audit);
        auditWholeReads(stores.get(0));
      }
    } finally {
      BackgroundTasks.join(running);
    }
    auditWholeReads(stores.get(1));
    assertThat(StoreRetry.read(stores.get(1), ConcurrentTransferCheck::audit))
        .as("log entries, one for each acknowledged write")
        .isEqualTo(writers.stream().mapToLong(List::size).sum());
  }

  private static void commit(Store store, Transfer transfer) {
    Partition from = PARTITIONS.get(transfer.from());
    Partition to = PARTITIONS.get(transfer.to());
    // In the order of the transfer, which deadlocks a store that locks in the order given.
    Set<Partition> both = new LinkedHashSet<>(List.of(from, to));
    StoreRetry.call(
        () -> {
          AtomicInteger runs = new AtomicInteger();
          return store.write(
              both,
              tx -> {
                assertThat(runs.incrementAndGet()).as("runs of one call's function").isEqualTo(1);
                balance(from).set(tx, balance(from).get(tx) - 1);
                balance(to).set(tx, balance(to).get(tx) + 1);
                long position = logSize(from).get(tx);
                tx.append(Key.of(from, Space.LOG, StoredCounter.bytes(position)), new byte[0]);
                logSize(from).set(tx, position + 1);
                tx.delete(marker(from, StoredCounter.bytes(position)));
                tx.put(
                    marker(from, StoredCounter.bytes(position + 1)),
                    StoredCounter.bytes(position + 1));
                return true;
              });
        });
  }

  /** Checks that no write is half there and no log has a gap, and counts the entries. */
  private static long audit(Snapshot snapshot) {
    long total = 0;
    long entries = 0;
    for (Partition partition : PARTITIONS) {
      total += balance(partition).get(snapshot);
      long size = logSize(partition).get(snapshot);
      Batch log = snapshot.scan(new Scan(Range.all(partition, Space.LOG), false, 1_000, 100_000));
      assertThat(
              log.entries().stream().map(e -> ByteBuffer.wrap(e.key().bytes()).getLong()).toList())
          .as("the log of %s", partition)
          .isEqualTo(LongStream.range(0, size).boxed().toList());
      entries += size;
    }
    assertThat(total).as("the sum of all balances").isZero();
    return entries;
  }

  /** Checks that {@code getAll} and {@code lookUp} each see one moment. */
  private static void auditWholeReads(Store store) {
    List<Key> balances = PARTITIONS.stream().map(partition -> balance(partition).key()).toList();
    assertThat(
            StoreRetry.call(() -> store.getAll(balances)).stream()
                .mapToLong(StoredCounter::number)
                .sum())
        .as("the sum of all balances, from one getAll")
        .isZero();
    for (Partition partition : PARTITIONS) {
      Key size = logSize(partition).key();
      Range fromSize = Range.of(partition, Space.STATE, size.bytes(), null);
      Lookup lookup = new Lookup(size, fromSize, false, 1, marker(partition, new byte[0]));
      Lookup.Result found = StoreRetry.call(() -> store.lookUp(lookup));
      long entry =
          found.entries().isEmpty() ? 0 : StoredCounter.number(found.entries().get(0).value());
      long target = found.targets().isEmpty() ? 0 : StoredCounter.number(found.targets().get(0));
      assertThat(List.of(target, StoredCounter.number(found.witness())))
          .as("the target and the witness of one lookUp")
          .containsOnly(entry);
    }
  }

  /** A key that exists only while the partition's log has this size, and holds that size. */
  private static Key marker(Partition partition, byte[] size) {
    byte[] bytes = ByteBuffer.allocate(1 + size.length).put((byte) 'm').put(size).array();
    return Key.of(partition, Space.STATE, bytes);
  }

  private static StoredCounter balance(Partition partition) {
    return StoredCounter.in(partition, 0);
  }

  private static StoredCounter logSize(Partition partition) {
    return StoredCounter.in(partition, 1);
  }
}
