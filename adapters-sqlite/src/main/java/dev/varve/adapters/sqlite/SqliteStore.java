package dev.varve.adapters.sqlite;

import dev.varve.ports.store.Key;
import dev.varve.ports.store.Lookup;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import dev.varve.ports.store.WriteBuffer;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The store on a SQLite file: one write connection, which threads take in arrival order, and a pool
 * of read connections.
 */
final class SqliteStore implements Store {
  private final Path file;
  private final SqliteStoreTables tables;
  private final ReadConnectionPool pool;
  private final ReentrantLock writing = new ReentrantLock(true);
  private @Nullable SqliteSession writer;
  private @Nullable WriterFairnessLock writerFairnessLock;
  private boolean closed;
  private volatile boolean utf8;

  private interface SessionWork<T> {
    T run(SqliteSession session) throws SQLException;
  }

  SqliteStore(Path file, SqliteStoreTables tables) {
    this.file = file;
    this.tables = tables;
    this.pool = new ReadConnectionPool(file, tables);
  }

  /** Creates the tables on first use. An existing store opens without waiting for a writer. */
  void setUp() {
    boolean exists = withWriter(tables::exist);
    withWriter(this::useWriteAheadLog);
    if (!exists) {
      inTransaction(
          session -> {
            if (!tables.exist(session)) {
              tables.create(session);
            }
            return true;
          });
    }
    utf8 = withWriter(SqliteStore::isUtf8);
  }

  private static boolean isUtf8(SqliteSession session) throws SQLException {
    try (ResultSet encoding = session.query("PRAGMA encoding")) {
      return encoding.next() && encoding.getString(1).equals("UTF-8");
    }
  }

  private boolean useWriteAheadLog(SqliteSession session) throws SQLException {
    // When two processes switch at once, SQLite fails one at once instead of letting it wait.
    PollingWait wait = new PollingWait(PollingWait.LOCK_TIMEOUT);
    while (true) {
      try (ResultSet mode = session.query("PRAGMA journal_mode = WAL")) {
        if (mode.next() && mode.getString(1).equals("wal")) {
          return true;
        }
        throw new StoreException.Unavailable(
            SqliteErrors.message(file, "its file system has no WAL mode. Use a local disk"), null);
      } catch (SQLException e) {
        if (!SqliteErrors.isBusy(e) || !wait.pause()) {
          throw e;
        }
      }
    }
  }

  void drop() {
    inTransaction(
        session -> {
          if (tables.exist(session)) {
            tables.drop(session);
          }
          return true;
        });
  }

  /** Sets a pragma on the writing connection. */
  void pragma(String setting) {
    withWriter(
        session -> {
          session.execute("PRAGMA " + setting);
          return true;
        });
  }

  @Override
  public <T> T read(Function<Snapshot, T> work) {
    return pool.read(false, work);
  }

  @Override
  @SuppressWarnings("NullAway") // javac 17 hides another module's type annotations
  public List<byte @Nullable []> getAll(List<Key> keys) {
    return pool.read(keys.size() <= 1, snapshot -> snapshot.getAll(keys));
  }

  @Override
  public Lookup.Result lookUp(Lookup lookup) {
    // The join builds a key with ||, which drops an odd last byte in a UTF-16 file.
    return utf8
        ? pool.read(false, snapshot -> snapshot.lookUp(lookup))
        : Store.super.lookUp(lookup);
  }

  @Override
  public <T> T write(Set<Partition> partitions, Function<Transaction, T> work) {
    return inTransaction(
        session -> {
          SqliteSnapshot snapshot = new SqliteSnapshot(session, tables);
          WriteBuffer changes = new WriteBuffer(snapshot, partitions);
          T result = work.apply(changes);
          snapshot.checkIntact();
          tables.apply(session, changes);
          return result;
        });
  }

  private <T> T inTransaction(SessionWork<T> work) {
    return withWriter(
        session -> {
          if (writerFairnessLock == null) {
            writerFairnessLock = new WriterFairnessLock(file);
          }
          writerFairnessLock.begin(session);
          T result;
          try {
            result = work.run(session);
          } catch (RuntimeException | Error e) {
            rollBack(session);
            throw e;
          }
          commit(session);
          return result;
        });
  }

  private void commit(SqliteSession session) {
    try {
      session.execute("COMMIT");
    } catch (SQLException e) {
      discardWriter();
      throw SqliteErrors.atCommit(file, e);
    }
  }

  private void rollBack(SqliteSession session) {
    try {
      session.execute("ROLLBACK");
    } catch (SQLException e) {
      discardWriter();
    }
  }

  private <T> T withWriter(SessionWork<T> work) {
    lock();
    try {
      if (closed) {
        throw SqliteErrors.closed(file);
      }
      if (writer == null) {
        writer = SqliteSession.open(file);
        writer.execute("PRAGMA synchronous = FULL");
        writer.execute("PRAGMA cache_size = -32768");
        // A page that many commits change is then copied to the database once for every 32 MiB of
        // log.
        writer.execute("PRAGMA wal_autocheckpoint = 8000");
        writer.execute("PRAGMA journal_size_limit = 67108864");
      }
      return work.run(writer);
    } catch (SQLException e) {
      // Whatever state the failure left the transaction in, closing the connection ends it.
      discardWriter();
      throw SqliteErrors.of(file, e);
    } finally {
      writing.unlock();
    }
  }

  private void lock() {
    if (writing.isHeldByCurrentThread()) {
      throw new IllegalStateException("A write cannot start inside another");
    }
    try {
      if (!writing.tryLock(PollingWait.LOCK_TIMEOUT.toNanos(), TimeUnit.NANOSECONDS)) {
        throw SqliteErrors.busy(file, null);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw SqliteErrors.busy(file, e);
    }
  }

  private void discardWriter() {
    if (writer != null) {
      writer.close();
      writer = null;
    }
  }

  @Override
  public boolean hasSharedKeys() {
    return true;
  }

  @Override
  public void close() {
    pool.close();
    writing.lock();
    try {
      closed = true;
      discardWriter();
      if (writerFairnessLock != null) {
        writerFairnessLock.close();
      }
    } finally {
      writing.unlock();
    }
  }
}
