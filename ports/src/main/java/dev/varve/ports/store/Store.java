package dev.varve.ports.store;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An ordered, transactional key-value store. Safe to use from many threads, and beside other
 * instances on the same database.
 *
 * <p>Each call runs its function at most once, on the calling thread, and propagates whatever the
 * function throws. Retrying is the caller's decision. Every other failure is a {@link
 * StoreException}.
 */
public interface Store extends AutoCloseable {
  /** Runs {@code work} on one snapshot, which holds every write that returned before this call. */
  <T> T read(Function<Snapshot, T> work);

  /**
   * Like {@link #read}, but returns only when all that {@code work} saw is as durable as a commit.
   * A backend overrides it if it can show a commit earlier, as PostgreSQL does when it restarts
   * while a commit waits for a synchronous standby.
   */
  default <T> T readDurable(Function<Snapshot, T> work) {
    return read(work);
  }

  /**
   * Runs {@code work} and commits what it wrote, all or nothing. Writes that share a partition are
   * serializable. If it changed a key, the change and all that it read are durable when this
   * returns. It should wait only briefly for another write, and then throw {@link
   * StoreException.Conflict}, so that a busy partition does not hold up the others.
   *
   * @param partitions the only partitions that {@code work} may change, apart from {@linkplain
   *     Transaction#shared shared keys}. It may read others, but nothing orders those reads.
   * @throws StoreException.OutcomeUnknown if the write may or may not have committed. Any other
   *     exception means that it has not, and never will. An unknown write cannot commit after a
   *     later one that changes one of its partitions.
   */
  <T> T write(Set<Partition> partitions, Function<Transaction, T> work);

  /**
   * Reads these keys in a snapshot of their own. A backend overrides it where that saves a round
   * trip.
   */
  default List<byte @Nullable []> getAll(List<Key> keys) {
    return read(snapshot -> snapshot.getAll(keys));
  }

  /**
   * Reads index entries and their targets in a snapshot of their own. A backend overrides it where
   * that saves work.
   */
  default Lookup.Result lookUp(Lookup lookup) {
    return read(lookup::in);
  }

  /**
   * How many writes to different partitions are worth having in flight at once. With 1, all waiting
   * requests share one commit.
   */
  default int parallelWrites() {
    return 1;
  }

  /**
   * Whether a write may change {@linkplain Transaction#shared shared keys} without naming the
   * system partition. Such a write must not commit after one that names {@link
   * Partition#SHARED_KEYS} unless it saw that write's changes. Without them, creating tenants and
   * changing schemas take turns across the whole store.
   */
  default boolean hasSharedKeys() {
    return false;
  }

  /** Releases connections. Later calls throw {@link StoreException.Unavailable}. */
  @Override
  void close();
}
