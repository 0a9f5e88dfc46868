package dev.varve.adapters.postgres.internal;

import java.net.SocketTimeoutException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.postgresql.PGConnection;

/** Finds out whether a pooler, such as PgBouncer, stands between a connection and its server. */
public final class PoolerDetector {
  private static final int PROBES = 3;
  private static final int PROBE_MILLIS = 2_000;

  private PoolerDetector() {}

  /** A server announces its process id at login. A pooler has to make one up. */
  public static boolean isDirect(Connection connection) throws SQLException {
    return serverProcess(connection) == connection.unwrap(PGConnection.class).getBackendPID();
  }

  /**
   * Whether other clients get this connection's server session between its transactions, as in
   * PgBouncer's transaction mode. No pooler announces that, so a second connection tries to take
   * the session away. A yes is certain. A no is not, so only use it to refuse work early.
   */
  public static boolean sharesSession(Connection connection, PostgresUrl url) throws SQLException {
    if (isDirect(connection)) {
      return false;
    }
    int own = serverProcess(connection);
    try (Connection other = url.connect()) {
      other.setNetworkTimeout(Runnable::run, PROBE_MILLIS);
      other.setAutoCommit(false);
      for (int probe = 0; probe < PROBES; probe++) {
        boolean shared = serverProcess(other) == own || serverProcess(connection) != own;
        other.rollback();
        if (shared) {
          return true;
        }
      }
    } catch (SQLException e) {
      // In session mode, a pooler with no session to spare makes the second connection wait.
      if (!(e.getCause() instanceof SocketTimeoutException)) {
        throw e;
      }
    }
    return serverProcess(connection) != own;
  }

  private static int serverProcess(Connection connection) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery("SELECT pg_backend_pid()")) {
      row.next();
      return row.getInt(1);
    }
  }
}
