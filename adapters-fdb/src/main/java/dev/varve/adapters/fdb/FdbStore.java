package dev.varve.adapters.fdb;

import com.apple.foundationdb.Database;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;

/** Runs each read and write as one FoundationDB transaction, tried once. */
final class FdbStore implements Store {
  private static final int ATTEMPTS = 5;

  private final Database database;
  private final Keyspace keyspace;
  private final Failures failures;
  private final InstanceReservations reservations = new InstanceReservations(this::change);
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
    return attempt(attempt -> new FairWrite(attempt, partitions, reservations, failures).run(work));
  }

  /** The client connects lazily, and would let a cluster that is down pass unnoticed. */
  void probe() {
    pastPassingFaults(() -> read(snapshot -> true));
  }

  void clearAll() {
    pastPassingFaults(() -> change(Attempt::clearAll));
  }

  /** For opening and destroying, which have no caller that would try again. */
  static void pastPassingFaults(Runnable step) {
    for (int tries = 1; ; tries++) {
      try {
        step.run();
        return;
      } catch (StoreException.Conflict | StoreException.TooOld notCommitted) {
        if (tries == ATTEMPTS) {
          throw notCommitted;
        }
      }
    }
  }

  private void change(Consumer<Attempt> work) {
    attempt(
        attempt -> {
          work.accept(attempt);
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
