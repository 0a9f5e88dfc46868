package dev.varve.conformance.cli;

import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Lookup;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import dev.varve.ports.store.WriteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Predicate;

/** An optimistic store over a map that each commit copies. It is right but for its one flaw. */
final class BrokenStore implements Store {
  static final class Database {
    volatile NavigableMap<Key, byte[]> committed = new TreeMap<>();
    volatile WriteBuffer inProgress;
    int commits;
  }

  private final Database database;
  private final StoreFlaw flaw;
  private final AtomicReference<NavigableMap<Key, byte[]>> lastSeen;
  private volatile boolean closed;

  BrokenStore(Database database, StoreFlaw flaw) {
    this.database = database;
    this.flaw = flaw;
    lastSeen = new AtomicReference<>(database.committed);
  }

  @Override
  public <T> T read(Function<Snapshot, T> work) {
    NavigableMap<Key, byte[]> start = start();
    if (flaw == StoreFlaw.DIRTY_READ && database.inProgress != null) {
      return work.apply(database.inProgress);
    }
    return work.apply(
        new BrokenSnapshot(
            () -> flaw == StoreFlaw.NO_SNAPSHOT ? database.committed : start,
            flaw,
            new HashSet<>()));
  }

  @Override
  public List<byte[]> getAll(List<Key> keys) {
    List<byte[]> values = new ArrayList<>(Store.super.getAll(keys));
    if (flaw == StoreFlaw.TORN_GET_ALL && !keys.isEmpty()) {
      values.set(0, aMomentAgo(keys.get(0)));
    }
    return values;
  }

  @Override
  public Lookup.Result lookUp(Lookup lookup) {
    Lookup.Result found = Store.super.lookUp(lookup);
    if (flaw == StoreFlaw.TORN_LOOKUP) {
      found.witnessed(aMomentAgo(lookup.witness()));
    } else if (flaw == StoreFlaw.LOOKUP_WITHOUT_TARGETS) {
      Lookup.Result bare = new Lookup.Result();
      found.entries().forEach(entry -> bare.add(entry, null));
      bare.witnessed(found.witness());
      return bare;
    }
    return found;
  }

  private byte[] aMomentAgo(Key key) {
    return lastSeen.getAndSet(database.committed).get(key);
  }

  @Override
  public <T> T write(Set<Partition> partitions, Function<Transaction, T> work) {
    NavigableMap<Key, byte[]> start = start();
    BrokenSnapshot snapshot = new BrokenSnapshot(() -> start, flaw, new HashSet<>());
    WriteBuffer changes = new WriteBuffer(snapshot, partitions);
    database.inProgress = changes;
    T result;
    try {
      result =
          work.apply(flaw == StoreFlaw.BLIND_TO_OWN_WRITES ? blind(changes, snapshot) : changes);
    } catch (RuntimeException e) {
      if (flaw == StoreFlaw.NO_ROLLBACK) {
        commit(start, snapshot, changes);
      }
      throw e;
    } finally {
      database.inProgress = null;
    }
    int number = commit(start, snapshot, changes);
    // As a driver's retry loop does when the answer to a commit is lost.
    return flaw == StoreFlaw.RETRIED_UNKNOWN_COMMIT && number % 10 == 0
        ? write(partitions, work)
        : result;
  }

  private static Transaction blind(Transaction changes, Snapshot snapshot) {
    return (Transaction)
        java.lang.reflect.Proxy.newProxyInstance(
            Transaction.class.getClassLoader(),
            new Class<?>[] {Transaction.class},
            (proxy, method, arguments) ->
                method.invoke(
                    method.getDeclaringClass() == Snapshot.class ? snapshot : changes, arguments));
  }

  private int commit(
      NavigableMap<Key, byte[]> start, BrokenSnapshot snapshot, WriteBuffer changes) {
    synchronized (database) {
      if (conflicts(start, snapshot, changes)) {
        throw new StoreException.Conflict("Another write came first.", null);
      }
      NavigableMap<Key, byte[]> next = new TreeMap<>(database.committed);
      changes.removedRanges().forEach(range -> range.within(next).clear());
      if (flaw != StoreFlaw.IGNORED_DELETE) {
        changes.deletes().forEach(next::remove);
      }
      for (Entry entry : changes.puts()) {
        next.put(entry.key(), kept(entry.value()));
      }
      for (Entry entry : changes.appends()) {
        if (next.put(entry.key(), kept(entry.value())) != null
            && flaw != StoreFlaw.OVERWRITABLE_LOG) {
          throw new StoreException.LogKeyExists(null);
        }
      }
      if (++database.commits != 3 || flaw != StoreFlaw.DROPPED_WRITE) {
        database.committed = next;
      }
      return database.commits;
    }
  }

  private boolean conflicts(
      NavigableMap<Key, byte[]> start, BrokenSnapshot snapshot, WriteBuffer changes) {
    Predicate<Key> changed = key -> start.get(key) != database.committed.get(key);
    if (flaw == StoreFlaw.SNAPSHOT_ISOLATION) {
      return changes.puts().stream().map(Entry::key).anyMatch(changed);
    }
    if (flaw == StoreFlaw.UNLOCKED_RANGES) {
      return snapshot.seen().stream().anyMatch(changed);
    }
    return flaw != StoreFlaw.NO_LOCKS && start != database.committed;
  }

  private byte[] kept(byte[] value) {
    return flaw == StoreFlaw.TRUNCATED_VALUE && value.length > 65_535
        ? Arrays.copyOf(value, 65_535)
        : value;
  }

  private NavigableMap<Key, byte[]> start() {
    if (closed) {
      throw new StoreException.Unavailable("It is closed.", null);
    }
    return database.committed;
  }

  @Override
  public void close() {
    closed = true;
    if (flaw == StoreFlaw.LOST_ON_CLOSE) {
      database.committed = new TreeMap<>();
    }
  }
}
