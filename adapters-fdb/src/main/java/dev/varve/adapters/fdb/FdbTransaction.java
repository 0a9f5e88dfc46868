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
 * One FoundationDB transaction, tried once. Its reads and changes add no conflict ranges. It
 * conflicts on one key for each partition instead, which is what the port promises, and far less
 * for the resolver to check.
 */
final class FdbTransaction implements Snapshot {
  /** The client waits for ever for a cluster that is down, so every wait here has a timeout. */
  private static final Duration READ_TIMEOUT = Duration.ofSeconds(5);

  private static final Duration COMMIT_TIMEOUT = Duration.ofSeconds(10);

  /** Few enough to fit beside a write of the largest size. */
  private static final int EXPIRED_REMOVED_AT_ONCE = 4;

  private final Transaction transaction;
  private final FdbKeyLayout layout;
  private final FdbErrors errors;
  private final long readVersion;

  FdbTransaction(Transaction transaction, FdbKeyLayout layout, FdbErrors errors) {
    this.transaction = transaction;
    this.layout = layout;
    this.errors = errors;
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
      pending.add(transaction.snapshot().get(layout.of(key)));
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
                layout.of(range.space(), range.storedFrom()),
                layout.of(range.space(), range.storedTo()),
                scan.maxEntries(),
                scan.reverse(),
                StreamingMode.WANT_ALL)
            .iterator();
    Batch batch = scan.newBatch();
    while (!batch.isFull() && await(rows.onHasNext())) {
      KeyValue row = rows.next();
      batch.add(new Entry(range.keyOf(layout.storedPartOf(row.getKey())), row.getValue()));
    }
    rows.cancel();
    return batch;
  }

  /**
   * Sends one read for all of the store's reservations, of which there are usually none. The
   * supplier waits for the answer.
   */
  Supplier<List<WriteReservation>> startReadingReservations() {
    CompletableFuture<List<KeyValue>> rows =
        transaction
            .snapshot()
            .getRange(
                layout.reservations(),
                ReadTransaction.ROW_LIMIT_UNLIMITED,
                false,
                StreamingMode.WANT_ALL)
            .asList();
    return () ->
        await(rows).stream().flatMap(row -> WriteReservation.parse(layout, row).stream()).toList();
  }

  /** Commits the changes, and removes the write's own reservations and some expired ones. */
  void commit(Set<Partition> partitions, WriteBuffer changes, ReservationQueue queue) {
    for (Partition partition : partitions) {
      byte[] key = layout.conflictKey(partition);
      transaction.addWriteConflictKey(key);
      if (queue.held().contains(partition)) {
        // Those who reserve behind this write must not make it fail.
        transaction.addReadConflictKey(key);
      } else {
        transaction.addReadConflictRange(key, layout.pastConflictKeys(partition));
      }
    }
    if (changes.changesSharedKeys()) {
      transaction.addReadConflictKey(layout.conflictKey(Partition.SHARED_KEYS));
    }
    clear(queue.own());
    queue.expired().stream().limit(EXPIRED_REMOVED_AT_ONCE).forEach(this::clearUnlessRenewed);
    for (Range range : changes.removedRanges()) {
      withoutConflict()
          .clear(
              layout.of(range.space(), range.storedFrom()),
              layout.of(range.space(), range.storedTo()));
    }
    for (Key key : changes.deletes()) {
      withoutConflict().clear(layout.of(key));
    }
    for (List<Entry> entries : List.of(changes.puts(), changes.appends())) {
      for (Entry entry : entries) {
        withoutConflict().set(layout.of(entry.key()), entry.value());
      }
    }
    commit();
  }

  /** Also fails the writes in flight that began too early to see the reservation. */
  void commitReservation(UUID owner, ReservationScope scope, long place) {
    transaction.mutate(
        MutationType.SET_VERSIONSTAMPED_VALUE,
        WriteReservation.key(layout, owner, scope),
        WriteReservation.unstampedValue(scope, place));
    for (Partition partition : scope.partitions()) {
      transaction.addWriteConflictKey(layout.reservationConflictKey(partition));
    }
    commit();
  }

  void commitRelease(List<WriteReservation> reservations) {
    clear(reservations);
    commit();
  }

  private void clear(List<WriteReservation> reservations) {
    reservations.forEach(reservation -> withoutConflict().clear(reservation.stored().getKey()));
  }

  private void clearUnlessRenewed(WriteReservation expired) {
    KeyValue stored = expired.stored();
    withoutConflict().mutate(MutationType.COMPARE_AND_CLEAR, stored.getKey(), stored.getValue());
  }

  private void commit() {
    await(transaction.commit(), COMMIT_TIMEOUT, errors::atCommit);
  }

  void clearAll() {
    transaction.clear(layout.everything());
    commit();
  }

  private Transaction withoutConflict() {
    transaction.options().setNextWriteNoWriteConflictRange();
    return transaction;
  }

  private <T> T await(CompletableFuture<T> future) {
    return await(future, READ_TIMEOUT, errors::beforeCommit);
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
