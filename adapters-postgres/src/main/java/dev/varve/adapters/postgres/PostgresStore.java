package dev.varve.adapters.postgres;

import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Lookup;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import dev.varve.ports.store.WriteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The store on PostgreSQL. A write that reads once takes two round trips: one for its locks and the read, and one for its changes and the commit. */
final class PostgresStore implements Store {
  private static final int MOST_WRITES = 4;

  private static final Duration LOCK_WAIT = Duration.ofMillis(250);

  /** The shortest {@code lock_timeout}, since zero turns it off. */
  private static final Duration NO_LOCK_WAIT = Duration.ofMillis(1);

  private final ConnectionPool pool;
  private final Statements statements;
  private final Locks locks;
  private final StalledWriters stalledWriters;
  private final Failures failures;

  /** Only this many writes may wait for a lock, so that busy partitions cannot fill the pool. */
  private final Semaphore waitingWrites;

  PostgresStore(ConnectionPool pool, String prefix, Failures failures) {
    this.pool = pool;
    this.statements = new Statements(prefix);
    this.locks = new Locks(prefix);
    this.stalledWriters = new StalledWriters(locks);
    this.failures = failures;
    this.waitingWrites = new Semaphore(Math.max(1, pool.size() / 2));
  }

  @Override
  public <T> T read(Function<Snapshot, T> work) {
    try (Session session = Session.forRead(pool, failures)) {
      return work.apply(new PostgresSnapshot(session, statements));
    }
  }

  @Override
  public <T> T readDurable(Function<Snapshot, T> work) {
    try (Session session = Session.forRead(pool, failures)) {
      T result = work.apply(new PostgresSnapshot(session, statements));
      session.commitRead(statements.commitRead());
      return result;
    }
  }

  @Override
  @SuppressWarnings("NullAway") // javac 17 hides another module's type annotations
  public List<byte @Nullable []> getAll(List<Key> keys) {
    try (Session session = Session.forStatement(pool, failures)) {
      return new PostgresSnapshot(session, statements).getAll(keys);
    }
  }

  @Override
  public Lookup.Result lookUp(Lookup lookup) {
    Lookup.Result result = new Lookup.Result();
    // With parallel plans off, UNION ALL keeps the order of its first part.
    try (Session session = Session.forStatement(pool, failures)) {
      session.query(
          statements.lookUp(lookup),
          row -> {
            byte[] key = row.getBytes(1);
            if (key == null) {
              result.witnessed(row.getBytes(2));
            } else {
              result.add(new Entry(lookup.range().keyOf(key), row.getBytes(2)), row.getBytes(3));
            }
          });
    }
    return result;
  }

  @Override
  public <T> T write(Set<Partition> partitions, Function<Transaction, T> work) {
    boolean mayWait = waitingWrites.tryAcquire();
    try {
      return write(partitions, mayWait ? LOCK_WAIT : NO_LOCK_WAIT, work);
    } catch (StoreException.Conflict conflict) {
      if (Failures.isLockTimeout(conflict.getCause()) && stalledWriters.isCheckDue()) {
        endStalledWriters(conflict);
      }
      throw conflict;
    } finally {
      if (mayWait) {
        waitingWrites.release();
      }
    }
  }

  private <T> T write(Set<Partition> partitions, Duration lockWait, Function<Transaction, T> work) {
    try (Session session = Session.forWrite(pool, failures, locks.take(partitions, lockWait))) {
      WriteBuffer changes = new WriteBuffer(new PostgresSnapshot(session, statements), partitions);
      T result = work.apply(changes);
      session.checkIntact();
      if (!changes.isEmpty()) {
        session.commit(statements.commit(changes));
      }
      return result;
    }
  }

  private void endStalledWriters(StoreException.Conflict conflict) {
    try (Session session = Session.forStatement(pool, failures)) {
      session.query(stalledWriters.endSessions(), Pipeline.NO_ROWS);
    } catch (StoreException e) {
      conflict.addSuppressed(e);
    }
  }

  /** The server works on one commit while the next is prepared. Half the pool is left to reads. */
  @Override
  public int parallelWrites() {
    int cores = Runtime.getRuntime().availableProcessors();
    return Math.max(1, Math.min(Math.min(cores, MOST_WRITES), pool.size() / 2));
  }

  @Override
  public void close() {
    pool.close();
  }
}
