package dev.varve.adapters.postgres;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import org.postgresql.PGConnection;

/**
 * One store's HikariCP connection pool. With several hosts, it drops its connections when their
 * server turns read-only.
 */
final class PostgresConnectionPool implements AutoCloseable {
  private final PostgresDataSource source;
  private final boolean followsPrimary;
  private final HikariDataSource pool;

  PostgresConnectionPool(PostgresStoreSettings settings) {
    source = new PostgresDataSource(settings.server());
    followsPrimary = settings.server().followsPrimary();
    HikariConfig config = new HikariConfig();
    config.setPoolName("varve-postgres");
    config.setDataSource(source);
    config.setMaximumPoolSize(settings.poolSize());
    config.setMinimumIdle(1);
    config.setConnectionTimeout(5_000);
    config.setValidationTimeout(2_000);
    config.setInitializationFailTimeout(-1);
    pool = new HikariDataSource(config);
  }

  Connection borrow() throws SQLException {
    return pool.getConnection();
  }

  /** See {@link PostgresDataSource#addSettings}. */
  void addSettings(Connection connection, StatementPipeline pipeline) throws SQLException {
    source.addSettings(connection, pipeline);
  }

  /** Takes back a connection that is in no transaction. */
  void giveBack(Connection connection) {
    try {
      if (followsPrimary && turnedReadOnly(connection)) {
        // A process that only reads would otherwise stay on a former primary.
        discardAll();
      }
      connection.close();
    } catch (SQLException e) {
      discard(connection);
    }
  }

  /** The server reports this setting whenever it changes, so asking costs no round trip. */
  private static boolean turnedReadOnly(Connection connection) throws SQLException {
    PGConnection driver = connection.unwrap(PGConnection.class);
    return "on".equals(driver.getParameterStatus("default_transaction_read_only"));
  }

  void discard(Connection connection) {
    pool.evictConnection(connection);
  }

  /** Closes the idle connections now, and each of the others when it is given back. */
  void discardAll() {
    pool.getHikariPoolMXBean().softEvictConnections();
  }

  int size() {
    return pool.getMaximumPoolSize();
  }

  boolean isClosed() {
    return pool.isClosed();
  }

  @Override
  public void close() {
    pool.close();
  }
}
