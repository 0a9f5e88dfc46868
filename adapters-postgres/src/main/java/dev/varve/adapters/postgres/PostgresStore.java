package dev.varve.adapters.postgres;

import com.zaxxer.hikari.HikariDataSource;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Lookup;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.Transaction;
import dev.varve.ports.store.WriteBuffer;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A write that reads once takes two round trips: locks and read, then changes and commit. */
final class PostgresStore implements Store {
  private static final int MOST_WRITES = 4;

  private final HikariDataSource pool;
  private final Statements statements;
  private final Locks locks;
  private final Failures failures;

  PostgresStore(HikariDataSource pool, String prefix, Failures failures) {
    this.pool = pool;
    this.statements = new Statements(prefix);
    this.locks = new Locks(prefix);
    this.failures = failures;
  }

  @Override
  public <T> T read(Function<Snapshot, T> work) {
    Pipeline opening = Pipeline.of("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
    try (Session session = new Session(pool, failures, opening)) {
      return work.apply(new PostgresSnapshot(session, statements));
    }
  }

  @Override
  @SuppressWarnings("NullAway") // javac 17 hides another module's type annotations
  public List<byte @Nullable []> getAll(List<Key> keys) {
    try (Session session = new Session(pool, failures, null)) {
      return new PostgresSnapshot(session, statements).getAll(keys);
    }
  }

  @Override
  public Lookup.Result lookUp(Lookup lookup) {
    Lookup.Result result = new Lookup.Result();
    // With parallel plans off, UNION ALL keeps the order of its first part.
    try (Session session = new Session(pool, failures, null)) {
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
    // A stricter level would take its snapshot before the wait for the locks, not after.
    Pipeline opening = Pipeline.of("BEGIN ISOLATION LEVEL READ COMMITTED");
    locks.take(partitions, opening);
    try (Session session = new Session(pool, failures, opening)) {
      WriteBuffer changes = new WriteBuffer(new PostgresSnapshot(session, statements), partitions);
      T result = work.apply(changes);
      session.checkIntact();
      if (!changes.isEmpty()) {
        session.commit(statements.commit(changes));
      }
      return result;
    }
  }

  /** The server works on one commit while the next is prepared. Half the pool is left to reads. */
  @Override
  public int parallelWrites() {
    int cores = Runtime.getRuntime().availableProcessors();
    return Math.max(1, Math.min(Math.min(cores, MOST_WRITES), pool.getMaximumPoolSize() / 2));
  }

  @Override
  public void close() {
    pool.close();
  }
}
