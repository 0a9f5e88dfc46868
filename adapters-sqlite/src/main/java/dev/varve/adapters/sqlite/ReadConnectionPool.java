package dev.varve.adapters.sqlite;

import dev.varve.ports.store.StoreException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;

/**
 * A pool of SQLite read connections. It opens a new connection instead of waiting for one, and
 * keeps a limited number idle.
 */
final class ReadConnectionPool implements AutoCloseable {
  private static final int MAX_IDLE = 32;

  /** This many connections get a page cache of 32 MiB instead of SQLite's 2, and are used first. */
  private static final int MAX_LARGE_CACHES = 4;

  private final Set<SqliteSnapshot> withLargeCache = new HashSet<>();
  private final Path file;
  private final SqliteStoreTables tables;
  private final Deque<SqliteSnapshot> idle = new ArrayDeque<>();
  private boolean closed;

  ReadConnectionPool(Path file, SqliteStoreTables tables) {
    this.file = file;
    this.tables = tables;
  }

  /** Runs {@code work} on a pooled connection, in a transaction unless it is one statement. */
  <T> T read(boolean oneStatement, Function<? super SqliteSnapshot, T> work) {
    SqliteSnapshot reader = take();
    boolean reusable = false;
    try {
      if (!oneStatement) {
        reader.session().execute("BEGIN");
      }
      try {
        return work.apply(reader);
      } finally {
        reusable = end(reader, oneStatement);
      }
    } catch (SQLException e) {
      throw SqliteErrors.of(file, e);
    } finally {
      if (!reusable || !keep(reader)) {
        discard(reader);
      }
    }
  }

  private static boolean end(SqliteSnapshot reader, boolean oneStatement) {
    try {
      reader.checkIntact();
      if (!oneStatement) {
        reader.session().execute("ROLLBACK");
      }
      return true;
    } catch (SQLException | StoreException e) {
      return false;
    }
  }

  private SqliteSnapshot take() {
    synchronized (this) {
      if (closed) {
        throw SqliteErrors.closed(file);
      }
      if (!idle.isEmpty()) {
        return idle.pop();
      }
    }
    try {
      SqliteSnapshot reader = new SqliteSnapshot(SqliteSession.open(file), tables);
      if (claimLargeCache(reader)) {
        reader.session().execute("PRAGMA cache_size = -32768");
      }
      return reader;
    } catch (SQLException e) {
      throw SqliteErrors.of(file, e);
    }
  }

  private synchronized boolean claimLargeCache(SqliteSnapshot reader) {
    return withLargeCache.size() < MAX_LARGE_CACHES && withLargeCache.add(reader);
  }

  private synchronized boolean keep(SqliteSnapshot reader) {
    if (withLargeCache.contains(reader)) {
      return !closed && idle.offerFirst(reader);
    }
    return !closed && idle.size() < MAX_IDLE && idle.offerLast(reader);
  }

  private void discard(SqliteSnapshot reader) {
    reader.session().close();
    synchronized (this) {
      withLargeCache.remove(reader);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    idle.forEach(reader -> reader.session().close());
    idle.clear();
  }
}
