package dev.varve.adapters.fdb;

import com.apple.foundationdb.Database;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.Transaction;
import dev.varve.ports.store.WriteBuffer;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;

/** Runs each read and write as one FoundationDB transaction, tried once. */
final class FdbStore implements Store {
  private final Database database;
  private final Keyspace keyspace;
  private final Failures failures;
  private final AtomicBoolean closed = new AtomicBoolean();

  FdbStore(Database database, Keyspace keyspace, Failures failures) {
    this.database = database;
    this.keyspace = keyspace;
    this.failures = failures;
  }

  @Override
  public <T> T read(Function<Snapshot, T> work) {
    return attempt(work::apply);
  }

  @Override
  public <T> T write(Set<Partition> partitions, Function<Transaction, T> work) {
    return attempt(
        attempt -> {
          WriteBuffer changes = new WriteBuffer(attempt, partitions);
          T result = work.apply(changes);
          if (!changes.isEmpty()) {
            attempt.commit(partitions, changes);
          }
          return result;
        });
  }

  void clearAll() {
    attempt(
        attempt -> {
          attempt.clearAll();
          return true;
        });
  }

  private <T> T attempt(Function<Attempt, T> work) {
    try (var transaction = begin()) {
      return work.apply(new Attempt(transaction, keyspace, failures));
    }
  }

  private com.apple.foundationdb.Transaction begin() {
    try {
      return database.createTransaction();
    } catch (IllegalStateException e) {
      throw failures.unavailable("it is closed", e);
    }
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      Client.close(database);
    }
  }
}
