package dev.varve.backup.internal;

import dev.varve.commit.internal.RetryBudget;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ledger.internal.FenceState;
import dev.varve.ports.Randomness;
import dev.varve.ports.Time;
import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantReader;
import dev.varve.storage.internal.WritableTenantView;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Direct access to a store, with retries, for backups, moves and tenant deletion. Its writes bypass
 * the committer and record no ledger entry.
 */
public record BackupStore(Store store, Time time, Randomness randomness) {
  static final int BATCH_KEYS = 4_000;
  static final int BATCH_BYTES = VarveLimits.MIB;

  TenantReader reader(Partition partition) {
    return new TenantReader(store, time, partition);
  }

  <T> T read(Function<Snapshot, T> work) {
    return RetryBudget.retrying(time, () -> store.read(work));
  }

  /**
   * Runs a write with retries. The work must be safe to repeat, even after it has committed. A
   * retry after an unknown outcome always changes a key, so that an earlier commit that it finds
   * becomes durable.
   */
  <T> T write(Set<Partition> partitions, Function<Transaction, T> work) {
    AtomicBoolean unanswered = new AtomicBoolean();
    return RetryBudget.retrying(
        time,
        () -> {
          try {
            return store.write(
                partitions,
                transaction -> {
                  T result = work.apply(transaction);
                  if (unanswered.get()) {
                    partitions.forEach(each -> new WritableTenantView(each, transaction).touch());
                  }
                  return result;
                });
          } catch (StoreException.OutcomeUnknown unknown) {
            unanswered.set(true);
            throw unknown;
          }
        });
  }

  void change(Set<Partition> partitions, Consumer<Transaction> work) {
    write(
        partitions,
        transaction -> {
          work.accept(transaction);
          return true;
        });
  }

  void changeSystem(Consumer<WritableTenantView> work) {
    change(
        Set.of(Partition.SYSTEM),
        transaction -> work.accept(new WritableTenantView(Partition.SYSTEM, transaction)));
  }

  static Batch batch(Snapshot snapshot, Range range) {
    return snapshot.scan(new Scan(range, false, BATCH_KEYS, BATCH_BYTES));
  }

  static Key lastKey(Batch batch) {
    return batch.entries().get(batch.entries().size() - 1).key();
  }

  /** The range from one key, which is included, through another. */
  static Range through(Key from, Key last) {
    return Range.of(
        from.partition(), from.space(), from.bytes(), Bytes.wrap(last.bytes()).plus(0).array());
  }

  static void remove(Transaction transaction, Range range) {
    if (range.space() == Space.LOG) {
      transaction.expire(range);
    } else {
      transaction.clear(range);
    }
  }

  /** Removes a range's first batch of keys, and tells whether more may follow. */
  static boolean removeBatch(Transaction transaction, Range range) {
    Batch batch = batch(transaction, range);
    if (!batch.entries().isEmpty()) {
      remove(transaction, through(batch.entries().get(0).key(), lastKey(batch)));
    }
    return batch.isFull();
  }

  /** The tenants by name, fetched as the stream is read. */
  public Stream<Partition> tenants() {
    return reader(Partition.SYSTEM)
        .walk(Keyspace.Family.TENANT.all())
        .map(item -> Keyspace.tenantIn(item.typedKey()));
  }

  /**
   * The partition's encoded ledger head, or null. The read is durable, since the answers "already
   * moved" and "already unfenced" depend on it.
   */
  @Nullable Bytes head(Partition partition) {
    return reader(partition)
        .readDurable(view -> Optional.ofNullable(view.get(Keyspace.HEAD)))
        .orElse(null);
  }

  /** Updates a partition's fence state, and returns its new ledger head; null if it has no head. */
  @Nullable Bytes updateFenceState(Partition partition, UnaryOperator<FenceState> change) {
    return write(
            withSharedKeys(Set.of(partition), partition),
            transaction -> {
              WritableTenantView keys = new WritableTenantView(partition, transaction);
              Optional<Bytes> head =
                  Optional.ofNullable(keys.get(Keyspace.HEAD))
                      .map(old -> change.apply(FenceState.fromHead(old)).applyToHead(old));
              head.ifPresent(next -> keys.put(Keyspace.HEAD, next.array()));
              return head;
            })
        .orElse(null);
  }

  /**
   * The partitions for a write that opens or closes {@code target}. Tenants are created without the
   * system partition's lock, so closing the whole store must also wait for those commits.
   */
  static Set<Partition> withSharedKeys(Set<Partition> partitions, Partition target) {
    return target.equals(Partition.SYSTEM) ? Set.of(target, Partition.SHARED_KEYS) : partitions;
  }

  FenceState.Fence fence(Partition partition) {
    Bytes head = head(partition);
    return head == null ? FenceState.Fence.OPEN : FenceState.fromHead(head).fence();
  }

  /** A random id, which is never 0. */
  public long nonce() {
    return randomness.nextLong() | 1;
  }
}
