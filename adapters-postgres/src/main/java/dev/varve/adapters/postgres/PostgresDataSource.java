package dev.varve.adapters.postgres;

import dev.varve.adapters.postgres.internal.PoolerDetector;
import dev.varve.adapters.postgres.internal.PostgresUrl;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;

/**
 * Opens a store's connections. A direct one gets its settings once, and prepares its statements on
 * the server. One through a pooler does neither, because its next transaction may run in another
 * server session, and other clients get the session that it used.
 */
final class PostgresDataSource implements DataSource {
  private static final String PREPARE_THRESHOLD = "prepareThreshold";

  private final PostgresUrl server;
  private final boolean preparingIsChosen;
  private final Set<PGConnection> direct =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  PostgresDataSource(PostgresUrl server) {
    this.server = server.withDefault(PREPARE_THRESHOLD, "0");
    preparingIsChosen = server.properties().containsKey(PREPARE_THRESHOLD);
  }

  @Override
  public Connection getConnection() throws SQLException {
    Connection connection = server.connect();
    try (Statement statement = connection.createStatement()) {
      if (PoolerDetector.isDirect(connection)) {
        statement.execute(PostgresParameters.FOR_SESSION);
        PGConnection driver = connection.unwrap(PGConnection.class);
        if (!preparingIsChosen) {
          driver.setPrepareThreshold(1);
        }
        direct.add(driver);
      }
      return connection;
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  /** Adds what this connection needs at the start of each transaction, if anything. */
  void addSettings(Connection connection, StatementPipeline pipeline) throws SQLException {
    if (!direct.contains(connection.unwrap(PGConnection.class))) {
      pipeline.add(PostgresParameters.FOR_TRANSACTION);
    }
  }

  // The pool needs nothing below. The URL gives the user and the timeouts.

  @Override
  public Connection getConnection(String user, String password) throws SQLException {
    throw new SQLFeatureNotSupportedException();
  }

  @Override
  public int getLoginTimeout() {
    return 0;
  }

  @Override
  public void setLoginTimeout(int seconds) {}

  @Override
  public @Nullable PrintWriter getLogWriter() {
    return null;
  }

  @Override
  public void setLogWriter(PrintWriter out) {}

  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    throw new SQLFeatureNotSupportedException();
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    throw new SQLFeatureNotSupportedException();
  }

  @Override
  public boolean isWrapperFor(Class<?> type) {
    return false;
  }
}
