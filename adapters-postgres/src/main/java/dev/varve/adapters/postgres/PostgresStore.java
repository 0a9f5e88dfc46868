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

/**
 * The store on PostgreSQL. A write that reads once takes two round trips: one for its locks and the
 * read, and one for its changes and the commit.
 */
final class PostgresStore implements Store {
  private static final int MOST_WRITES = 4;

  private static final Duration LOCK_WAIT = Duration.ofMillis(250);

  /** The shortest {@code lock_timeout}, since zero turns it off. */
  private static final Duration NO_LOCK_WAIT = Duration.ofMillis(1);

  private final PostgresConnectionPool pool;
  private final PostgresStatements statements;
  private final AdvisoryLocks locks;
  private final StalledWriterTerminator stalledWriters;
  private final PostgresErrors errors;

  /** Only this many writes may wait for a lock, so that busy partitions cannot fill the pool. */
  private final Semaphore waitingWrites;

  PostgresStore(PostgresConnectionPool pool, String prefix, PostgresErrors errors) {
    this.pool = pool;
    this.statements = new PostgresStatements(prefix);
    this.locks = new AdvisoryLocks(prefix);
    this.stalledWriters = new StalledWriterTerminator(locks);
    this.errors = errors;
    this.waitingWrites = new Semaphore(Math.max(1, pool.size() / 2));
  }

  @Override
  public <T> T read(Function<Snapshot, T> work) {
    try (PostgresSession session = PostgresSession.forRead(pool, errors)) {
      return work.apply(new PostgresSnapshot(session, statements));
    }
  }

  @Override
  public <T> T readDurable(Function<Snapshot, T> work) {
    try (PostgresSession session = PostgresSession.forRead(pool, errors)) {
      T result = work.apply(new PostgresSnapshot(session, statements));
      session.commitRead(statements.commitRead());
      return result;
    }
  }

  @Override
  @SuppressWarnings("NullAway") // javac 17 hides another module's type annotations
  public List<byte @Nullable []> getAll(List<Key> keys) {
    try (PostgresSession session = PostgresSession.forStatement(pool, errors)) {
      return new PostgresSnapshot(session, statements).getAll(keys);
    }
  }

  @Override
  public Lookup.Result lookUp(Lookup lookup) {
    Lookup.Result result = new Lookup.Result();
    // With parallel plans off, UNION ALL keeps the order of its first part.
    try (PostgresSession session = PostgresSession.forStatement(pool, errors)) {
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
      if (PostgresErrors.isLockTimeout(conflict.getCause()) && stalledWriters.isCheckDue()) {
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
    try (PostgresSession session =
        PostgresSession.forWrite(pool, errors, locks.take(partitions, lockWait))) {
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
    try (PostgresSession session = PostgresSession.forStatement(pool, errors)) {
      session.query(stalledWriters.endSessions(), StatementPipeline.NO_ROWS);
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
  public boolean hasSharedKeys() {
    return true;
  }

  @Override
  public void close() {
    pool.close();
  }
}
