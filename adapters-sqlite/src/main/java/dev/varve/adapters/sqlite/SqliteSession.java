package dev.varve.adapters.sqlite;

import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.sqlite.BusyHandler;
import org.sqlite.JDBC;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;

/** One SQLite connection and its cached prepared statements. For one thread at a time. */
final class SqliteSession implements AutoCloseable {
  private final Path file;
  private final SQLiteConnection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();

  private SqliteSession(Path file, SQLiteConnection connection) {
    this.file = file;
    this.connection = connection;
  }

  static SqliteSession open(Path file) throws SQLException {
    SQLiteConfig config = new SQLiteConfig();
    config.setGetGeneratedKeys(false);
    // As a URI, so that the driver reads no character of the path as an option.
    SQLiteConnection connection =
        JDBC.createConnection(JDBC.PREFIX + file.toUri(), config.toProperties());
    // Transactions are begun by hand. This stops the driver from probing for one at each statement.
    connection.getConnectionConfig().setAutoCommit(false);
    BusyHandler.setHandler(connection, new PollingBusyHandler());
    return new SqliteSession(file, connection);
  }

  Path file() {
    return file;
  }

  void execute(String sql, byte[]... parameters) throws SQLException {
    PreparedStatement statement = bind(sql, parameters);
    if (statement.execute()) {
      statement.getResultSet().close();
    }
  }

  <T> void executeEach(String sql, List<T> items, Function<T, byte[][]> parameters)
      throws SQLException {
    for (T item : items) {
      bind(sql, parameters.apply(item)).addBatch();
    }
    if (!items.isEmpty()) {
      bind(sql).executeLargeBatch();
    }
  }

  ResultSet query(String sql, byte[]... parameters) throws SQLException {
    return bind(sql, parameters).executeQuery();
  }

  /** The SQL that created each of two names, for those that exist. */
  Map<String, String> definitions(String first, String second) throws SQLException {
    Map<String, String> found = new TreeMap<>();
    String sql = "SELECT lower(name), sql FROM sqlite_schema WHERE lower(name) IN (?, ?)";
    PreparedStatement statement = bind(sql);
    statement.setString(1, first);
    statement.setString(2, second);
    try (ResultSet rows = statement.executeQuery()) {
      while (rows.next()) {
        found.put(rows.getString(1), rows.getString(2));
      }
    }
    return found;
  }

  private PreparedStatement bind(String sql, byte[]... parameters) throws SQLException {
    PreparedStatement statement = statements.get(sql);
    // The driver closes a statement that has failed.
    if (statement == null || statement.isClosed()) {
      statement = connection.prepareStatement(sql);
      statements.put(sql, statement);
    }
    for (int i = 0; i < parameters.length; i++) {
      statement.setBytes(i + 1, parameters[i]);
    }
    return statement;
  }

  /** Closes the connection, which rolls back an open transaction. */
  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      System.getLogger(SqliteSession.class.getName())
          .log(System.Logger.Level.WARNING, "Cannot close a connection to " + file, e);
    }
  }

  /**
   * Polls for a busy lock. SQLite's own handler backs off to 100 ms, which would leave the file
   * idle between writers.
   */
  private static final class PollingBusyHandler extends BusyHandler {
    private PollingWait wait = new PollingWait(PollingWait.LOCK_TIMEOUT);

    @Override
    protected int callback(int earlierCalls) {
      if (earlierCalls == 0) {
        wait = new PollingWait(PollingWait.LOCK_TIMEOUT);
      }
      return wait.pause() ? 1 : 0;
    }
  }
}
