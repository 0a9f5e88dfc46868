package dev.varve.adapters.postgres;

import static dev.varve.adapters.postgres.StatementPipeline.NO_ROWS;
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
final class PostgresSession implements AutoCloseable {
  private final PostgresConnectionPool pool;
  private final PostgresErrors errors;
  private final @Nullable String begin;
  private final @Nullable StatementPipeline locks;
  private @Nullable Connection connection;
  private @Nullable StoreException failure;
  private boolean inTransaction;
  private long startNanos;

  private PostgresSession(
      PostgresConnectionPool pool,
      PostgresErrors errors,
      @Nullable String begin,
      @Nullable StatementPipeline locks) {
    if (pool.isClosed()) {
      throw errors.unavailable("it is closed", null);
    }
    this.pool = pool;
    this.errors = errors;
    this.begin = begin;
    this.locks = locks;
  }

  /** Serves one statement, with no BEGIN. */
  static PostgresSession forStatement(PostgresConnectionPool pool, PostgresErrors errors) {
    return new PostgresSession(pool, errors, null, null);
  }

  static PostgresSession forRead(PostgresConnectionPool pool, PostgresErrors errors) {
    return new PostgresSession(
        pool, errors, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", null);
  }

  static PostgresSession forWrite(
      PostgresConnectionPool pool, PostgresErrors errors, StatementPipeline locks) {
    // A stricter level would take its snapshot before the wait for the locks, not after.
    return new PostgresSession(pool, errors, "BEGIN ISOLATION LEVEL READ COMMITTED", locks);
  }

  void query(StatementPipeline query, StatementPipeline.RowHandler rows) {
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

  private void open(StatementPipeline query, StatementPipeline.RowHandler rows)
      throws SQLException {
    try {
      runFirst(query, rows);
    } catch (SQLException e) {
      if (!PostgresErrors.isDisconnection(e)) {
        throw e;
      }
      // The server may have restarted since the pool last looked. Nothing has been read yet.
      release(false);
      pool.discardAll();
      runFirst(query, rows);
    }
  }

  private void runFirst(StatementPipeline query, StatementPipeline.RowHandler rows)
      throws SQLException {
    Connection borrowed = borrow();
    StatementPipeline first = begin == null ? new StatementPipeline() : StatementPipeline.of(begin);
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
      failure = errors.atConnect(e);
      throw failure;
    }
  }

  private StoreException notCommitted(SQLException e) {
    if (PostgresErrors.isReadOnly(e)) {
      // New connections may reach the primary: on another host, or at another address of this one.
      pool.discardAll();
    }
    return locks == null ? errors.inRead(e) : errors.beforeCommit(e);
  }

  /**
   * Rethrows an earlier read's failure, even if the caller caught it, since that failure ended the
   * transaction.
   */
  void checkIntact() {
    if (failure != null) {
      throw failure;
    }
  }

  void commit(StatementPipeline changes) {
    if (connection == null) {
      // The locks must be held before COMMIT leaves, or one delayed on the network could land
      // after the write that was sent to settle it.
      query(new StatementPipeline(), NO_ROWS);
    }
    if (System.nanoTime() - startNanos > PostgresParameters.LOCK_HOLD.toNanos()) {
      // The session may have been ended by now. A commit that is never sent is not in doubt.
      throw errors.tooOld(null);
    }
    SQLWarning cancelledWait;
    try {
      cancelledWait = finish(changes);
    } catch (SQLException e) {
      boolean refused = CommitOutcomes.provesRollback(e, requireNonNull(connection));
      release(refused && rollBack());
      throw refused
          ? notCommitted(e)
          : errors.unknown(
              PostgresErrors.isDisconnection(e)
                  ? "the connection was lost"
                  : "COMMIT got no clear answer",
              e);
    }
    if (cancelledWait != null) {
      throw errors.unknown("its wait for the synchronous standby was cancelled", cancelledWait);
    }
  }

  /** Ends a read with a commit that changes nothing, so no failure of it is an unknown write. */
  void commitRead(StatementPipeline commit) {
    checkIntact();
    if (connection == null) {
      return;
    }
    try {
      SQLWarning cancelledWait = finish(commit);
      if (cancelledWait != null) {
        throw errors.unavailable(
            "its synchronous standby did not confirm a read. Check the standby", cancelledWait);
      }
    } catch (SQLException e) {
      throw errors.inRead(e);
    }
  }

  private @Nullable SQLWarning finish(StatementPipeline commit) throws SQLException {
    SQLWarning warnings = commit.run(requireNonNull(connection), NO_ROWS);
    inTransaction = false;
    return CommitOutcomes.cancelledWait(warnings);
  }

  private boolean rollBack() {
    try {
      StatementPipeline.of("ROLLBACK").run(requireNonNull(connection), NO_ROWS);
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
