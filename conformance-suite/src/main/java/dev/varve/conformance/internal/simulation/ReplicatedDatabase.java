package dev.varve.conformance.internal.simulation;

import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import dev.varve.ports.store.WriteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes a real store act as a primary with a standby. A write is prepared and committed in two
 * steps, so others can come between, and a failover undoes the commits that the standby lacks.
 */
final class ReplicatedDatabase {
  /** A write that has run and is not yet committed. */
  record PreparedWrite<T>(Set<Partition> partitions, WriteBuffer changes, long version, T result) {}

  /** One commit, with the values that it replaced. */
  static final class CommitRecord {
    private final Map<Key, byte @Nullable []> replaced = new TreeMap<>();
    private final List<Key> appended = new ArrayList<>();
    private boolean replicated;
    private boolean lost;

    Set<Partition> partitions() {
      Set<Partition> changed = new TreeSet<>();
      replaced.keySet().forEach(key -> changed.add(key.partition()));
      return changed;
    }

    /** The log keys that it added, in order. */
    List<Key> appended() {
      return appended;
    }

    boolean isReplicated() {
      return replicated;
    }

    boolean isLost() {
      return lost;
    }
  }

  /** Is notified just after each commit, and after a failover undoes one. */
  interface Listener {
    void committed(CommitRecord commit);

    void undone(CommitRecord commit);
  }

  private final Store store;
  private final Listener listener;
  private final List<CommitRecord> log = new ArrayList<>();
  private final Map<Partition, Long> changedAt = new HashMap<>();
  private long version;
  private long failedOverAt;

  ReplicatedDatabase(Store store, Listener listener) {
    this.store = store;
    this.listener = listener;
  }

  <T> T read(Function<Snapshot, T> work) {
    return store.read(work);
  }

  <T> PreparedWrite<T> prepare(Set<Partition> partitions, Function<Transaction, T> work) {
    return store.read(
        snapshot -> {
          WriteBuffer changes = new WriteBuffer(snapshot, partitions);
          return new PreparedWrite<>(partitions, changes, version, work.apply(changes));
        });
  }

  /**
   * Commits on the primary alone, unless one of the write's partitions has changed since it ran.
   */
  void commit(PreparedWrite<?> write) {
    Set<Partition> watched = new HashSet<>(write.partitions());
    Set<Partition> named = new HashSet<>(write.partitions());
    if (write.changes().changesSharedKeys()) {
      watched.add(Partition.SHARED_KEYS);
      named.add(Partition.SYSTEM);
    }
    if (failedOverAt > write.version()
        || watched.stream()
            .anyMatch(partition -> changedAt.getOrDefault(partition, 0L) > write.version())) {
      throw new StoreException.Conflict("Another write came first.", null);
    }
    CommitRecord commit = new CommitRecord();
    store.write(
        named,
        transaction -> {
          noteReplaced(write.changes(), transaction, commit.replaced);
          write.changes().applyTo(transaction);
          return true;
        });
    write.changes().appends().forEach(entry -> commit.appended.add(entry.key()));
    version++;
    write.partitions().stream()
        // A partition that holds no keys serves only as a lock.
        .filter(each -> commit.partitions().contains(each) || each.name().startsWith("_"))
        .forEach(partition -> changedAt.put(partition, version));
    log.add(commit);
    listener.committed(commit);
  }

  private static void noteReplaced(
      WriteBuffer changes, Snapshot before, Map<Key, byte @Nullable []> replaced) {
    List<Key> keys = new ArrayList<>(changes.deletes());
    changes.puts().forEach(entry -> keys.add(entry.key()));
    changes.appends().forEach(entry -> keys.add(entry.key()));
    before.getAll(keys);
    keys.forEach(key -> replaced.put(key, before.get(key)));
    for (Range range : changes.removedRanges()) {
      Scan all = new Scan(range, false, Integer.MAX_VALUE, Integer.MAX_VALUE);
      for (Entry entry : before.scan(all).entries()) {
        replaced.put(entry.key(), entry.value());
      }
    }
  }

  /** Sends the standby every commit so far. */
  void replicate() {
    for (int i = log.size() - 1; i >= 0 && !log.get(i).replicated; i--) {
      log.get(i).replicated = true;
    }
  }

  /**
   * Promotes the standby, which lacks what was not replicated, and also this many newest commits.
   */
  void failOver(int lag) {
    for (int undone = 0;
        !log.isEmpty() && (undone < lag || !log.get(log.size() - 1).replicated);
        undone++) {
      CommitRecord commit = log.remove(log.size() - 1);
      store.write(
          commit.partitions(),
          transaction -> {
            commit.replaced.forEach((key, value) -> restore(transaction, key, value));
            return true;
          });
      commit.lost = true;
      listener.undone(commit);
    }
    failedOverAt = ++version;
  }

  private static void restore(Transaction transaction, Key key, byte @Nullable [] value) {
    if (key.space() == Space.LOG) {
      byte[] next = Arrays.copyOf(key.bytes(), key.bytes().length + 1);
      transaction.expire(Range.of(key.partition(), Space.LOG, key.bytes(), next));
      if (value != null) {
        transaction.append(key, value);
      }
    } else if (value == null) {
      transaction.delete(key);
    } else {
      transaction.put(key, value);
    }
  }
}
