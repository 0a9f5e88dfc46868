package dev.varve.adapters.postgres;

import static java.util.Objects.requireNonNull;

import com.zaxxer.hikari.HikariDataSource;
import dev.varve.ports.store.StoreException;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * One transaction on one pooled connection. Nothing is sent until it is needed, so the statements
 * that open the transaction travel with its first query.
 */
final class Session implements AutoCloseable {
  private static final Pipeline.Rows NO_ROWS = row -> {};

  private final HikariDataSource pool;
  private final Failures failures;
  private final @Nullable Pipeline opening;
  private @Nullable Connection connection;
  private @Nullable StoreException failure;
  private boolean inTransaction;

  /** With no opening there is no transaction, and the session serves one statement. */
  Session(HikariDataSource pool, Failures failures, @Nullable Pipeline opening) {
    if (pool.isClosed()) {
      throw failures.unavailable("it is closed", null);
    }
    this.pool = pool;
    this.failures = failures;
    this.opening = opening;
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
      failure = failures.beforeCommit(e);
      throw failure;
    }
  }

  private void open(Pipeline query, Pipeline.Rows rows) throws SQLException {
    Pipeline first = new Pipeline();
    if (opening != null) {
      first.add(opening);
    }
    first.add(query);
    try {
      first.run(borrow(), rows);
    } catch (SQLException e) {
      if (!Failures.isDisconnection(e)) {
        throw e;
      }
      // The server may have restarted since the pool last looked. Nothing has been read yet.
      release(false);
      pool.getHikariPoolMXBean().softEvictConnections();
      first.run(borrow(), rows);
    }
  }

  private Connection borrow() {
    try {
      connection = pool.getConnection();
      inTransaction = opening != null;
      return connection;
    } catch (SQLException e) {
      failure = failures.atConnect(e);
      throw failure;
    }
  }

  /** A failed read has ended the transaction, so nothing may follow it, even if it was caught. */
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
    try {
      changes.run(requireNonNull(connection), NO_ROWS);
      inTransaction = false;
    } catch (SQLException e) {
      // A server that reported an error and still answers has not committed.
      boolean refused = rollBack();
      release(refused);
      throw refused || Failures.isIdleTimeout(e) ? failures.beforeCommit(e) : failures.unknown(e);
    }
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
    if (!reusable) {
      pool.evictConnection(used);
      return;
    }
    try {
      used.close();
    } catch (SQLException e) {
      pool.evictConnection(used);
    }
  }

  @Override
  public void close() {
    if (connection != null) {
      release(!inTransaction || rollBack());
    }
  }
}
