package dev.varve.adapters.fdb;

import com.apple.foundationdb.KeyValue;
import com.apple.foundationdb.MutationType;
import com.apple.foundationdb.ReadTransaction;
import com.apple.foundationdb.StreamingMode;
import com.apple.foundationdb.Transaction;
import com.apple.foundationdb.async.AsyncIterator;
import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.WriteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One transaction. Its reads and changes add no conflict ranges. It conflicts on one key for each
 * partition instead, which is what the port promises, and far less for the resolver to check.
 */
final class Attempt implements Snapshot {
  /** The client waits for ever for a cluster that is down, so every wait here has an end. */
  private static final Duration ANSWER = Duration.ofSeconds(5);

  private static final Duration COMMIT = Duration.ofSeconds(10);

  /** Few enough to fit beside a write of the largest size. */
  private static final int EXPIRED_REMOVED_AT_ONCE = 4;

  private final Transaction transaction;
  private final Keyspace keyspace;
  private final Failures failures;
  private final long readVersion;

  Attempt(Transaction transaction, Keyspace keyspace, Failures failures) {
    this.transaction = transaction;
    this.keyspace = keyspace;
    this.failures = failures;
    // The write buffer already shows a write its own changes.
    transaction.options().setReadYourWritesDisable();
    // Asked for first, so that a cluster that is down is not mistaken for an unknown commit.
    readVersion = await(transaction.getReadVersion());
  }

  long readVersion() {
    return readVersion;
  }

  @Override
  @SuppressWarnings("NullAway") // javac 17 hides another module's type annotations
  public List<byte @Nullable []> getAll(List<Key> keys) {
    List<CompletableFuture<byte[]>> pending = new ArrayList<>(keys.size());
    for (Key key : keys) {
      pending.add(transaction.snapshot().get(keyspace.of(key)));
    }
    List<byte @Nullable []> values = new ArrayList<>(keys.size());
    for (CompletableFuture<byte[]> value : pending) {
      values.add(await(value));
    }
    return values;
  }

  @Override
  public Batch scan(Scan scan) {
    Range range = scan.range();
    AsyncIterator<KeyValue> rows =
        transaction
            .snapshot()
            .getRange(
                keyspace.of(range.space(), range.storedFrom()),
                keyspace.of(range.space(), range.storedTo()),
                scan.maxEntries(),
                scan.reverse(),
                StreamingMode.WANT_ALL)
            .iterator();
    Batch batch = scan.newBatch();
    while (!batch.isFull() && await(rows.onHasNext())) {
      KeyValue row = rows.next();
      batch.add(new Entry(range.keyOf(keyspace.storedPartOf(row.getKey())), row.getValue()));
    }
    rows.cancel();
    return batch;
  }

  /**
   * Sends one read for all of the store's reservations, of which there are usually none. The
   * supplier waits for the answer.
   */
  Supplier<List<Reservation>> startReadingReservations() {
    CompletableFuture<List<KeyValue>> rows =
        transaction
            .snapshot()
            .getRange(
                keyspace.reservations(),
                ReadTransaction.ROW_LIMIT_UNLIMITED,
                false,
                StreamingMode.WANT_ALL)
            .asList();
    return () ->
        await(rows).stream().flatMap(row -> Reservation.parse(keyspace, row).stream()).toList();
  }

  /** Commits the changes, and removes the write's own reservations and some expired ones. */
  void commit(Set<Partition> partitions, WriteBuffer changes, ReservationQueue queue) {
    for (Partition partition : partitions) {
      byte[] key = keyspace.conflictKey(partition);
      transaction.addWriteConflictKey(key);
      if (queue.held().contains(partition)) {
        // Those who reserve behind this write must not make it fail.
        transaction.addReadConflictKey(key);
      } else {
        transaction.addReadConflictRange(key, keyspace.pastConflictKeys(partition));
      }
    }
    clear(queue.own());
    queue.expired().stream().limit(EXPIRED_REMOVED_AT_ONCE).forEach(this::clearUnlessRenewed);
    for (Range range : changes.removedRanges()) {
      withoutConflict()
          .clear(
              keyspace.of(range.space(), range.storedFrom()),
              keyspace.of(range.space(), range.storedTo()));
    }
    for (Key key : changes.deletes()) {
      withoutConflict().clear(keyspace.of(key));
    }
    for (List<Entry> entries : List.of(changes.puts(), changes.appends())) {
      for (Entry entry : entries) {
        withoutConflict().set(keyspace.of(entry.key()), entry.value());
      }
    }
    commit();
  }

  /** Also fails the writes in flight that began too early to see the reservation. */
  void commitReservation(UUID owner, ReservationScope scope, long place) {
    transaction.mutate(
        MutationType.SET_VERSIONSTAMPED_VALUE,
        Reservation.key(keyspace, owner, scope),
        Reservation.unstampedValue(scope, place));
    for (Partition partition : scope.partitions()) {
      transaction.addWriteConflictKey(keyspace.reservationConflictKey(partition));
    }
    commit();
  }

  void commitRelease(List<Reservation> reservations) {
    clear(reservations);
    commit();
  }

  private void clear(List<Reservation> reservations) {
    reservations.forEach(reservation -> withoutConflict().clear(reservation.stored().getKey()));
  }

  private void clearUnlessRenewed(Reservation expired) {
    KeyValue stored = expired.stored();
    withoutConflict().mutate(MutationType.COMPARE_AND_CLEAR, stored.getKey(), stored.getValue());
  }

  private void commit() {
    await(transaction.commit(), COMMIT, failures::atCommit);
  }

  void clearAll() {
    transaction.clear(keyspace.everything());
    commit();
  }

  private Transaction withoutConflict() {
    transaction.options().setNextWriteNoWriteConflictRange();
    return transaction;
  }

  private <T> T await(CompletableFuture<T> future) {
    return await(future, ANSWER, failures::beforeCommit);
  }

  /**
   * Waits through interrupts, and leaves the thread interrupted afterwards. A commit that was sent
   * cannot be recalled, and the thread may be writing for other callers too.
   */
  private static <T> T await(
      CompletableFuture<T> future, Duration limit, Function<Throwable, StoreException> failure) {
    long deadline = System.nanoTime() + limit.toNanos();
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return future.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } catch (ExecutionException e) {
      throw failure.apply(Objects.requireNonNullElse(e.getCause(), e));
    } catch (TimeoutException e) {
      throw failure.apply(e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
