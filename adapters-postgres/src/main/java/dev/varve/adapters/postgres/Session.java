package dev.varve.adapters.postgres;

import static dev.varve.adapters.postgres.Pipeline.NO_ROWS;
import static java.util.Objects.requireNonNull;

import dev.varve.ports.store.StoreException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLWarning;
import org.jspecify.annotations.Nullable;

/**
 * One transaction on one pooled connection. Nothing is sent until it is needed, so the statements
 * that open the transaction travel with its first query.
 */
final class Session implements AutoCloseable {
  private final ConnectionPool pool;
  private final Failures failures;
  private final @Nullable String begin;
  private final @Nullable Pipeline locks;
  private @Nullable Connection connection;
  private @Nullable StoreException failure;
  private boolean inTransaction;
  private long startNanos;

  private Session(
      ConnectionPool pool, Failures failures, @Nullable String begin, @Nullable Pipeline locks) {
    if (pool.isClosed()) {
      throw failures.unavailable("it is closed", null);
    }
    this.pool = pool;
    this.failures = failures;
    this.begin = begin;
    this.locks = locks;
  }

  /** Serves one statement, with no BEGIN. */
  static Session forStatement(ConnectionPool pool, Failures failures) {
    return new Session(pool, failures, null, null);
  }

  static Session forRead(ConnectionPool pool, Failures failures) {
    return new Session(pool, failures, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", null);
  }

  static Session forWrite(ConnectionPool pool, Failures failures, Pipeline locks) {
    // A stricter level would take its snapshot before the wait for the locks, not after.
    return new Session(pool, failures, "BEGIN ISOLATION LEVEL READ COMMITTED", locks);
  }

  void query(Pipeline query, Pipeline.Rows rows) {
    checkIntact();
    try {
      if (connection == null) {
        open(query, rows);
      } else {
        query.run(connection, rows);
      }
    } catch (SQLException e) {
      failure = notCommitted(e);
      throw failure;
    }
  }

  private void open(Pipeline query, Pipeline.Rows rows) throws SQLException {
    try {
      runFirst(query, rows);
    } catch (SQLException e) {
      if (!Failures.isDisconnection(e)) {
        throw e;
      }
      // The server may have restarted since the pool last looked. Nothing has been read yet.
      release(false);
      pool.discardAll();
      runFirst(query, rows);
    }
  }

  private void runFirst(Pipeline query, Pipeline.Rows rows) throws SQLException {
    Connection borrowed = borrow();
    Pipeline first = begin == null ? new Pipeline() : Pipeline.of(begin);
    // Even with no BEGIN, the statements of one pipeline are one transaction.
    pool.addSettings(borrowed, first);
    if (locks != null) {
      first.add(locks);
    }
    first.add(query);
    first.run(borrowed, rows);
    startNanos = System.nanoTime();
  }

  private Connection borrow() {
    try {
      connection = pool.borrow();
      inTransaction = begin != null;
      return connection;
    } catch (SQLException e) {
      failure = failures.atConnect(e);
      throw failure;
    }
  }

  private StoreException notCommitted(SQLException e) {
    if (Failures.isReadOnly(e)) {
      // New connections may reach the primary: on another host, or at another address of this one.
      pool.discardAll();
    }
    return locks == null ? failures.inRead(e) : failures.beforeCommit(e);
  }

  /** Rethrows an earlier read's failure, even if the caller caught it, since that failure ended the transaction. */
  void checkIntact() {
    if (failure != null) {
      throw failure;
    }
  }

  void commit(Pipeline changes) {
    if (connection == null) {
      // The locks must be held before COMMIT leaves, or one delayed on the network could land
      // after the write that was sent to settle it.
      query(new Pipeline(), NO_ROWS);
    }
    if (System.nanoTime() - startNanos > ServerSettings.LOCK_HOLD.toNanos()) {
      // The session may have been ended by now. A commit that is never sent is not in doubt.
      throw failures.tooOld(null);
    }
    SQLWarning cancelledWait;
    try {
      cancelledWait = finish(changes);
    } catch (SQLException e) {
      boolean refused = CommitOutcomes.provesRollback(e, requireNonNull(connection));
      release(refused && rollBack());
      throw refused
          ? notCommitted(e)
          : failures.unknown(
              Failures.isDisconnection(e)
                  ? "the connection was lost"
                  : "COMMIT got no clear answer",
              e);
    }
    if (cancelledWait != null) {
      throw failures.unknown("its wait for the synchronous standby was cancelled", cancelledWait);
    }
  }

  /** Ends a read with a commit that changes nothing, so no failure of it is an unknown write. */
  void commitRead(Pipeline commit) {
    checkIntact();
    if (connection == null) {
      return;
    }
    try {
      SQLWarning cancelledWait = finish(commit);
      if (cancelledWait != null) {
        throw failures.unavailable(
            "its synchronous standby did not confirm a read. Check the standby", cancelledWait);
      }
    } catch (SQLException e) {
      throw failures.inRead(e);
    }
  }

  private @Nullable SQLWarning finish(Pipeline commit) throws SQLException {
    SQLWarning warnings = commit.run(requireNonNull(connection), NO_ROWS);
    inTransaction = false;
    return CommitOutcomes.cancelledWait(warnings);
  }

  private boolean rollBack() {
    try {
      Pipeline.of("ROLLBACK").run(requireNonNull(connection), NO_ROWS);
      return true;
    } catch (SQLException e) {
      return false;
    }
  }

  private void release(boolean reusable) {
    Connection used = requireNonNull(connection);
    connection = null;
    if (reusable) {
      pool.giveBack(used);
    } else {
      pool.discard(used);
    }
  }

  @Override
  public void close() {
    if (connection != null) {
      release(!inTransaction || rollBack());
    }
  }
}
