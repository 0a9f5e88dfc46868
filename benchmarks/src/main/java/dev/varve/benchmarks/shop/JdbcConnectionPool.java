package dev.varve.benchmarks.shop;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;

/**
 * A fixed pool of connections that keep their prepared statements, which HikariCP would not on
 * SQLite.
 */
public final class JdbcConnectionPool implements AutoCloseable {
  /** Work on one connection. */
  public interface ConnectionWork<T> {
    T run(Prepared connection) throws SQLException;
  }

  /** One connection and its statements. */
  public static final class Prepared {
    private final Connection connection;
    private final Map<String, PreparedStatement> statements = new HashMap<>();

    private Prepared(Connection connection) {
      this.connection = connection;
    }

    private PreparedStatement bind(String sql, Object... values) throws SQLException {
      PreparedStatement statement = statements.get(sql);
      if (statement == null) {
        statement = connection.prepareStatement(sql);
        statements.put(sql, statement);
      }
      for (int i = 0; i < values.length; i++) {
        statement.setObject(i + 1, values[i]);
      }
      return statement;
    }

    public int update(String sql, Object... values) throws SQLException {
      return bind(sql, values).executeUpdate();
    }

    public ResultSet query(String sql, Object... values) throws SQLException {
      return bind(sql, values).executeQuery();
    }

    /** The number that a query gives. */
    public long number(String sql, Object... values) throws SQLException {
      try (ResultSet row = query(sql, values)) {
        row.next();
        return row.getLong(1);
      }
    }
  }

  /** The last one back is the next one out, so a lone caller keeps a warm connection. */
  private final Deque<Prepared> idle = new ConcurrentLinkedDeque<>();

  private final Semaphore turns;
  private final boolean transactional;

  /**
   * With {@code transactional}, each piece of work is one transaction; otherwise each statement is.
   */
  public JdbcConnectionPool(String url, int size, boolean transactional) throws SQLException {
    this.transactional = transactional;
    turns = new Semaphore(size, true);
    Properties options = new Properties();
    options.setProperty("jdbc.get_generated_keys", "false");
    for (int i = 0; i < size; i++) {
      Connection connection = DriverManager.getConnection(url, options);
      if (url.startsWith("jdbc:sqlite:")) {
        // As Varve has it.
        try (Statement pragma = connection.createStatement()) {
          pragma.execute("PRAGMA wal_autocheckpoint = 8000");
        }
      }
      connection.setAutoCommit(!transactional);
      idle.add(new Prepared(connection));
    }
  }

  public <T> T with(ConnectionWork<T> work) throws SQLException, InterruptedException {
    turns.acquire();
    Prepared taken = idle.pop();
    try {
      T result = work.run(taken);
      if (transactional) {
        taken.connection.commit();
      }
      return result;
    } finally {
      idle.push(taken);
      turns.release();
    }
  }

  @Override
  public void close() {
    try {
      for (Prepared each : idle) {
        each.connection.close();
      }
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
