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
  private final FdbKeyLayout layout;
  private final FdbErrors errors;
  private final InstanceReservations reservations = new InstanceReservations(this::change);
  private final AtomicBoolean closed = new AtomicBoolean();

  FdbStore(Database database, FdbKeyLayout layout, FdbErrors errors) {
    this.database = database;
    this.layout = layout;
    this.errors = errors;
  }

  @Override
  public <T> T read(Function<Snapshot, T> work) {
    return attempt(work::apply);
  }

  @Override
  public <T> T write(Set<Partition> partitions, Function<Transaction, T> work) {
    return attempt(
        fdbTransaction ->
            new FairWrite(fdbTransaction, partitions, reservations, errors).run(work));
  }

  /** The client connects lazily, and would let a cluster that is down pass unnoticed. */
  void probe() {
    retryTransientFailures(() -> read(snapshot -> true));
  }

  void clearAll() {
    retryTransientFailures(() -> change(FdbTransaction::clearAll));
  }

  /**
   * Retries a step that is known not to have committed. For opening and destroying a store, which
   * have no caller that would retry.
   */
  static void retryTransientFailures(Runnable step) {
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

  private void change(Consumer<FdbTransaction> work) {
    attempt(
        fdbTransaction -> {
          work.accept(fdbTransaction);
          return true;
        });
  }

  private <T> T attempt(Function<FdbTransaction, T> work) {
    try (var transaction = begin()) {
      return work.apply(new FdbTransaction(transaction, layout, errors));
    }
  }

  private com.apple.foundationdb.Transaction begin() {
    try {
      return database.createTransaction();
    } catch (IllegalStateException e) {
      throw errors.unavailable("it is closed", e);
    }
  }

  @Override
  public boolean hasSharedKeys() {
    return true;
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      FdbNativeClient.close(database);
    }
  }
}
